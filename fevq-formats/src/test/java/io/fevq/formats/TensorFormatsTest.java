package io.fevq.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TensorFormatsTest extends FormatTestBase {
    private static final String TENSORS =
            "{\"__metadata__\":{\"k\":\"v\"},\"w\":{\"dtype\":\"BF16\",\"shape\":[2],\"data_offsets\":[0,4]},\"q\":{\"dtype\":\"F8_E4M3\",\"shape\":[4],\"data_offsets\":[4,8]}}";

    private Path safetensors(String header) throws IOException {
        byte[] text = (header + " ".repeat(-header.length() & 7)).getBytes(UTF_8);
        return file(
                "t.safetensors",
                little(16 + text.length)
                        .putLong(text.length)
                        .put(text)
                        .putShort((short) 0x3F80)
                        .putShort((short) 0xC020)
                        .putInt(7)
                        .array());
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain.npy", "fortran-big.npy", "version3.npy", "complex.npy", "mixed.npz", "float.wav"})
    void otherProgramsFilesHoldTheirValues(String name) throws IOException {
        assertThat(values(sample(name))).isEqualTo(COUNTING);
        assertThat(values(restored(sample(name), 64))).isEqualTo(COUNTING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain.npy", "fortran-big.npy", "complex.npy", "float.wav"})
    void theyComeBackByteForByte(String name) throws IOException {
        assertComesBackWhole(sample(name));
    }

    @Test
    void onlyTheFloatsOfAnArchiveMayBeQuantized() throws IOException {
        try (ArrayFile file = ArrayFile.open(restored(sample("mixed.npz"), 2))) {
            assertThat(file.dataset().arrays())
                    .extracting(array -> array.info().name() + ":" + array.isExact())
                    .containsExactly("x:false", "ids:true", "flags:true", "words:true");
        }
    }

    @Test
    void unsoundNumpyFilesAreRefused() throws IOException {
        assertRefused(sample("text.npy"), "text");
        assertRefused(sample("objects.npy"), "never unpickles");
        byte[] plain = Files.readAllBytes(sample("plain.npy"));
        assertRefused(file("cut.npy", Arrays.copyOf(plain, 150)), "truncated");
        assertRefused(
                file(
                        "huge.npy",
                        new String(plain, ISO_8859_1)
                                .replace("(2, 3, 4), }          ", "(2222222222, 3, 44), }")
                                .getBytes(ISO_8859_1)),
                "truncated");
        assertRefused(file("zip.npz", plain), "not a sound .npz");
        assertRefused(file("what.xyz", plain), "type and shape");
    }

    @Test
    void safetensorsKeepTheirMetadataAndUnknownTypes() throws IOException {
        assertThat(values(safetensors(TENSORS))).containsExactly(1, -2.5);
        assertComesBackWhole(safetensors(TENSORS));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"[4,8]|[3,7]|overlaps", "[2]|[3]|offsets span", "[4,8]|[4,80]|truncated", "\"q\"|\"w\"|Duplicate"})
    void unsoundSafetensorsAreRefused(String old, String edit, String cause) throws IOException {
        assertRefused(safetensors(TENSORS.replace(old, edit)), cause);
    }

    @Test
    void aRawFileTakesOneAxisFromItsSize() throws IOException {
        Path raw = written(compressed(sample("plain.npy"), 64), "x.raw");
        try (ArrayFile file = ArrayFile.openRaw(raw, DataType.FLOAT32, -1, 4)) {
            assertThat(file.dataset().arrays().get(0).rows(1, 2).toDoubles()).containsExactly(-1, 0, 1, 2);
        }
        assertThatThrownBy(() -> ArrayFile.openRaw(raw, DataType.FLOAT32, -1, 5))
                .hasMessageContaining("multiple of 20");
    }

    @Test
    void vectorFilesRepeatTheirWidth() throws IOException {
        byte[] bytes = {2, 0, 0, 0, 1, (byte) 200, 2, 0, 0, 0, 3, 4};
        Path path = file("v.bvecs", bytes);
        assertComesBackWhole(path);
        assertThat(written(compressed(path, 8), "v.fvecs"))
                .hasBinaryContent(little(24)
                        .putInt(2)
                        .putFloat(1)
                        .putFloat(200)
                        .putInt(2)
                        .putFloat(3)
                        .putFloat(4)
                        .array());
        assertRefused(file("cut.bvecs", Arrays.copyOf(bytes, 11)), "at byte 6");
        bytes[6] = 1;
        assertRefused(file("ragged.bvecs", bytes), "vector 1 has 1 values");
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNoOther() throws IOException {
        Dataset several = compressed(sample("mixed.npz"), 64);
        Path old = file("old.npy", "old");
        assertThatThrownBy(() -> ArrayFile.write(several, old, true)).hasMessageContaining("holds one array");
        assertThatThrownBy(() -> ArrayFile.write(several, old, false)).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(old).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("mixed.npz", "old.npy");
    }

    @Test
    void convertedTensorsAreAligned() throws IOException {
        Dataset mixed = Dataset.of(
                ArraySource.of(new ArrayInfo("mask", DataType.BOOL, 3), new byte[3]),
                ArraySource.of("w", new float[2]));
        assertThat(Files.readString(written(mixed, "t.safetensors"), ISO_8859_1))
                .contains("\"F32\",\"shape\":[2],\"data_offsets\":[0,8]");
    }

    @Test
    void anyStretchOfVectorsCanBeRead() throws IOException {
        try (ArrayFile file = ArrayFile.open(
                file("v.bvecs", new byte[] {3, 0, 0, 0, 0, 1, 2, 3, 0, 0, 0, 3, 4, 5, 3, 0, 0, 0, 6, 7, 8}))) {
            for (int from = 0; from < 9; from++) {
                for (int to = from + 1; to <= 9; to++) {
                    byte[] read = new byte[to - from];
                    file.dataset().arrays().get(0).read(from, read, 0, read.length);
                    assertThat(read).containsExactly(IntStream.range(from, to).toArray());
                }
            }
        }
    }

    @Test
    void ofTwoWritersOfANewFileTheSecondIsRefused() throws IOException {
        Path path = folder.resolve("both");
        try (OutputFile first = OutputFile.create(path, false);
                OutputFile second = OutputFile.create(path, false)) {
            first.stream().write('1');
            first.commit();
            assertThatThrownBy(second::commit).isInstanceOf(FileAlreadyExistsException.class);
            assertThatThrownBy(() -> first.stream().write('2')).hasMessageContaining("closed");
        }
        assertThat(path).hasContent("1");
    }

    @Test
    void aReadCannotReachTheNextTensor() throws IOException {
        try (ArrayFile file = ArrayFile.open(safetensors(TENSORS))) {
            assertThatThrownBy(() -> file.dataset().arrays().get(0).read(2, new byte[4], 0, 4))
                    .isInstanceOf(IndexOutOfBoundsException.class);
        }
    }
}
