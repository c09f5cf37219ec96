package io.fevq.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/** A temporary folder, and the ways a file goes through the library. */
abstract class FormatTestBase {
    /** What every sample file holds. */
    static final double[] COUNTING = IntStream.range(-5, 19).asDoubleStream().toArray();

    @TempDir
    Path folder;

    Path file(String name, byte[] bytes) throws IOException {
        return Files.write(folder.resolve(name), bytes);
    }

    Path file(String name, String text) throws IOException {
        return file(name, text.getBytes(UTF_8));
    }

    Path sample(String name) throws IOException {
        try (InputStream in = FormatTestBase.class.getResourceAsStream(name)) {
            return file(name, in.readAllBytes());
        }
    }

    static double[] values(Path path) throws IOException {
        try (ArrayFile file = ArrayFile.open(path)) {
            return ArrayFile.data(file.dataset()).get(0).toDoubles();
        }
    }

    static Dataset compressed(Path path, double bits) throws IOException {
        try (ArrayFile file = ArrayFile.open(path)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atBits(bits).compress(file.dataset(), out);
            return FevqFile.open(out.toByteArray()).dataset();
        }
    }

    Path written(Dataset dataset, String name) throws IOException {
        ArrayFile.write(dataset, folder.resolve(name), true);
        return folder.resolve(name);
    }

    Path restored(Path path, double bits) throws IOException {
        return written(compressed(path, bits), "out-" + path.getFileName());
    }

    void assertComesBackWhole(Path path) throws IOException {
        assertThat(restored(path, 64)).hasSameBinaryContentAs(path);
    }

    static void assertRefused(Path path, String cause) {
        assertThatThrownBy(() -> compressed(path, 64))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(path.getFileName().toString().split("\\.")[0])
                .hasMessageContaining(cause);
    }

    static ByteBuffer little(int size) {
        return ByteBuffer.allocate(size).order(LITTLE_ENDIAN);
    }
}
