package io.fevq.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest extends FormatTestBase {
    private Path model;

    @BeforeEach
    void makeModel() throws IOException {
        model = Files.createDirectories(folder.resolve("model/part")).getParent();
        written(
                Dataset.of(ArraySource.of("w", COUNTING), ArraySource.of("w.weight_scale", new float[] {0.3f})),
                "model/m-01-of-02.safetensors");
        written(Dataset.of(ArraySource.of("v", COUNTING)), "model/m-02-of-02.safetensors");
        written(Dataset.of(ArraySource.of("v", new float[9])), "model/part/other.safetensors");
        Files.createSymbolicLink(model.resolve("config.json"), file("blob", "{}"));
    }

    @Test
    void everyFileComesBackAndScalesAreExact() throws IOException {
        Dataset stored = compressed(model, 64);
        assertThat(ArrayFile.data(stored).stream()
                        .filter(ArraySource::isExact)
                        .map(array -> array.info().name()))
                .containsExactly("w.weight_scale");
        written(stored, "back-1.5B");
        Path back = written(stored, "back-1.5B");
        for (String name :
                List.of("m-01-of-02.safetensors", "m-02-of-02.safetensors", "part/other.safetensors", "config.json")) {
            assertThat(back.resolve(name)).hasSameBinaryContentAs(model.resolve(name));
        }
        file("back-1.5B/notes.txt", "mine");
        assertThatThrownBy(() -> written(stored, "back-1.5B")).hasMessageContaining("would delete notes.txt");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFaultOrAnInterruptMidwayLeavesTheOldFolder(boolean interrupt) throws IOException {
        Dataset stored = compressed(model, 64);
        Path back = written(stored, "back");
        file("back/config.json", "edited");
        List<ArraySource> arrays = new ArrayList<>(stored.arrays());
        arrays.replaceAll(array -> !array.info().note().contains("m-02")
                ? array
                : new ArraySource() {
                    @Override
                    public ArrayInfo info() {
                        return array.info();
                    }

                    @Override
                    public void read(long position, byte[] into, int offset, int length) throws IOException {
                        if (!interrupt) {
                            throw new IOException("No space left on device");
                        }
                        array.read(position, into, offset, length);
                        Thread.currentThread().interrupt();
                    }
                });
        try {
            assertThatThrownBy(() -> written(new Dataset(arrays, stored.metadata()), "back"))
                    .hasMessageContaining(
                            "cannot write m-02-of-02.safetensors: " + (interrupt ? "interrupted" : "No space"));
        } finally {
            Thread.interrupted();
        }
        assertThat(back.resolve("config.json")).hasContent("edited");
        assertThat(back.resolve("m-02-of-02.safetensors"))
                .hasSameBinaryContentAs(model.resolve("m-02-of-02.safetensors"));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model", "blob", "back");
    }

    @Test
    void aMissingShardIsNamed() throws IOException {
        file("model/m.safetensors.index.json", "{\"weight_map\": {\"u\": \"extra.safetensors\"}}");
        assertRefused(model, "extra.safetensors is missing");
        Files.delete(model.resolve("m-02-of-02.safetensors"));
        assertRefused(model, "m-02-of-02.safetensors is missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../out", "/out", "a/../../out", "a\\b", "C:out", "", "config.json/inner"})
    void aStoredPathThatCannotBeKeptLeavesNothing(String name) throws IOException {
        Dataset stored = compressed(model, 64);
        Map<String, String> metadata = new HashMap<>(stored.metadata());
        metadata.put("file:" + name, "");
        assertThatThrownBy(() -> written(new Dataset(stored.arrays(), metadata), "back"))
                .isInstanceOf(FormatException.class);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model", "blob");
    }
}
