package io.fevq.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EverydayFilesTest extends FormatTestBase {
    private final List<String> warnings = new ArrayList<>();

    private Dataset open(Path path) throws IOException {
        try (ArrayFile file = ArrayFile.open(
                path, TableOptions.DETECT.withWarnings(warnings::add).withSameText(true))) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atMaxError(0).compress(file.dataset(), out);
            return FevqFile.open(out.toByteArray()).dataset();
        }
    }

    private static byte[] gzipped(byte[] bytes, int times) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (int i = 0; i < times; i++) {
            packed.writeTo(members);
        }
        return members.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "safetensors", "csv"})
    void gzippedAndNamelessInputGivesTheSameValues(String extension) throws IOException {
        double[] halves =
                Arrays.stream(COUNTING).map(value -> value * value / 8).toArray();
        Path packed = written(Dataset.of(ArraySource.of("x", halves)), "in." + extension + ".gz");
        assertThat(values(packed)).isEqualTo(halves);
        try (InputStream in = Files.newInputStream(packed);
                ArrayFile file = ArrayFile.open(in, "a pipe", TableOptions.DETECT)) {
            assertThat(ArrayFile.data(file.dataset()).get(0).toDoubles()).isEqualTo(halves);
        }
    }

    @Test
    void gzipThatIsCutOrExpandsWithoutEndIsRefused() throws IOException {
        assertRefused(file("cut.csv.gz", Arrays.copyOf(gzipped(new byte[9000], 1), 20)), "does not end");
        assertRefused(file("bomb.csv.gz", gzipped(new byte[1 << 22], 500)), "expands to over");
    }

    @Test
    void vectorFilesOfRowNumbersStayExact() throws IOException {
        byte[] numbers = little(24)
                .putInt(2)
                .putInt(2)
                .putInt(7)
                .putInt(900_001)
                .putInt(-3)
                .putInt(5)
                .array();
        assertThat(values(file("a.ibin", numbers))).containsExactly(7, 900_001, -3, 5);
        assertThat(compressed(folder.resolve("a.ibin"), 1).arrays().get(0).isExact())
                .isTrue();
        assertComesBackWhole(file("a.fbin", numbers));
        assertComesBackWhole(file("a.cfile", numbers));
        assertThat(restored(
                        file(
                                "a.ivecs",
                                little(12).putInt(2).putInt(8).putInt(70_000).array()),
                        1))
                .hasSameBinaryContentAs(folder.resolve("a.ivecs"));
        assertRefused(file("b.u8bin", numbers), "more bytes follow");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 9000})
    void aWavWhoseSizeIsWrongGivesAllItsFrames(int claimed) throws IOException {
        ByteBuffer wav = little(4044)
                .put("RIFF".getBytes(StandardCharsets.US_ASCII))
                .putInt(4036)
                .put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII))
                .putInt(16)
                .putInt(0x10001)
                .putInt(8000)
                .putInt(16_000)
                .putInt(0x100002)
                .put("data".getBytes(StandardCharsets.US_ASCII))
                .putInt(4000);
        IntStream.range(0, 2000).forEach(i -> wav.putShort((short) (i % 97 - 40)));
        Path sound = file("sound.wav", wav.array());
        assertThat(written(open(file("in.wav", wav.putInt(40, claimed).array())), "out.wav"))
                .hasSameBinaryContentAs(sound);
        assertThat(warnings).singleElement().asString().contains("it has 2000");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# a b\n1.25 -3.5\n2.5 7.75\n9.5 0.5\n# 3.5 rows\n",
                "# run 7.5\n# a b\n  1.25  -3.5\n   2.5  7.75\n   9.5   0.5\n",
                "# a,b\n1.25,-3.5\n2.5,7.75\n9.5,0.5\n",
                "n\ta\n\"big\" one\t1.25\n\"open\t2.5\nz\t9.5\n"
            })
    void plainTablesGiveTheirColumnsAndComeBack(String text) throws IOException {
        Dataset table = open(file("in.txt", text));
        assertThat(table.arrays().get(0).info().name()).isEqualTo("a");
        assertThat(values(folder.resolve("in.txt"))).containsExactly(1.25, 2.5, 9.5);
        assertThat(written(table, "out.txt")).hasContent(text);
    }

    @Test
    void aWrongChecksumStaysWrongAndAnArchiveComesBack() throws IOException {
        file("samples.bin", new byte[] {1, 2, 3, 4});
        Path meta = file(
                "r.sigmf-meta",
                "{\"global\": {\"core:datatype\": \"ci8\", \"core:dataset\": \"samples.bin\", \"core:sha512\": \"ab\"}}");
        Dataset archived = open(written(open(meta), "r.sigmf"));
        assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("core:sha512"));
        assertThat(written(archived, "out.sigmf-meta")).content().contains("\"ab\"");
        assertThat(folder.resolve("out.sigmf-data")).hasBinaryContent(new byte[] {1, 2, 3, 4});
        Files.delete(folder.resolve("samples.bin"));
        assertRefused(meta, "core:dataset names \"samples.bin\"");
        assertRefused(file("r.sigmf-meta", "{\"global\": {\"gain\": NaN}}"), "NaN is not a number that JSON has");
    }

    @Test
    void aSafetensorsHeaderMayStartWithSpaces() throws IOException {
        byte[] header = "  {\"w\":{\"dtype\":\"F8_E4M3\",\"shape\":[2],\"data_offsets\":[0,2]}}"
                .getBytes(StandardCharsets.US_ASCII);
        assertThat(values(file(
                        "w.safetensors",
                        little(header.length + 10)
                                .putLong(header.length)
                                .put(header)
                                .put((byte) 0x38)
                                .put((byte) 0xFE)
                                .array())))
                .containsExactly(1, -448);
    }

    @Test
    void anArchiveSaysWhatIsWrongWithIt() throws IOException {
        String zip = Files.readString(
                written(Dataset.of(ArraySource.of("aa", COUNTING), ArraySource.of("bb", COUNTING)), "in.npz"),
                StandardCharsets.ISO_8859_1);
        assertRefused(
                file("twice.npz", zip.replace("bb.npy", "aa.npy").getBytes(StandardCharsets.ISO_8859_1)),
                "two members named \"aa.npy\"");
        byte[] other = zip.getBytes(StandardCharsets.ISO_8859_1);
        other[zip.indexOf("PK\1\2") + 10] = 12;
        assertRefused(file("packed.npz", other), "bzip2");
    }
}
