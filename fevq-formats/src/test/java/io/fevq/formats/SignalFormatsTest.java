package io.fevq.formats;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalFormatsTest extends FormatTestBase {
    private static final String META = """
    {"global": {"core:datatype": "cu16_be", "core:sha512": "00", "x:note": "\u00e9"},
     "captures": [{"core:sample_start": 0}], "annotations": []}
    """;

    /** A mono file with a chunk of odd size on either side of its samples. */
    private static byte[] wav(String kind, int bits, int dataSize, short... samples) {
        ByteBuffer out =
                ByteBuffer.allocate(68 + 2 * samples.length).order(kind.equals("RIFX") ? BIG_ENDIAN : LITTLE_ENDIAN);
        out.put(kind.getBytes(US_ASCII))
                .putInt(out.capacity() - 8)
                .put("WAVEfmt ".getBytes(US_ASCII))
                .putInt(16)
                .putShort((short) 1)
                .putShort((short) 1)
                .putInt(8000)
                .putInt(16000)
                .putShort((short) 2)
                .putShort((short) bits);
        out.put("JUNK".getBytes(US_ASCII))
                .putInt(3)
                .putInt(0)
                .put("data".getBytes(US_ASCII))
                .putInt(dataSize);
        for (short sample : samples) {
            out.putShort(sample);
        }
        return out.put("note".getBytes(US_ASCII))
                .putInt(3)
                .put("hi!".getBytes(US_ASCII))
                .array();
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 16, 24, 32})
    void theJdkAgreesOnWavFilesAndOnCutsOfThem(int bits) throws Exception {
        int size = bits / 8;
        byte[] samples = new byte[COUNTING.length * size];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (byte) ((long) COUNTING[i / size] >> 8 * (i % size));
        }
        Path path = folder.resolve("jdk.wav");
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(samples), new AudioFormat(8000, bits, 3, true, false), 8),
                AudioFileFormat.Type.WAVE,
                path.toFile());
        assertThat(values(path)).isEqualTo(COUNTING);
        assertComesBackWhole(path);
        Path cut = written(ArrayFile.rows(compressed(path, 64), 2, 5), "cut.wav");
        assertThat(AudioSystem.getAudioFileFormat(cut.toFile()).getFrameLength())
                .isEqualTo(3);
        assertThat(values(cut)).isEqualTo(Arrays.copyOfRange(COUNTING, 6, 15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"RIFF", "RIFX"})
    void otherChunksAreKept(String kind) throws IOException {
        Path path = file("a.wav", wav(kind, 16, 4, (short) -2, (short) 300));
        assertThat(values(path)).containsExactly(-2, 300);
        Dataset cut = new Dataset(ArrayFile.rows(compressed(path, 64), 0, 1).arrays(), Map.of());
        assertThatThrownBy(() -> written(cut, "cut.wav")).hasMessageContaining("ArrayFile.rows");
        assertComesBackWhole(path);
    }

    @Test
    void unusedBitsStayZero() throws IOException {
        short[] samples = new short[3000];
        Random random = new Random(1);
        IntStream.range(0, samples.length).forEach(i -> samples[i] = (short) (random.nextInt() << 4));
        ShortBuffer back = ByteBuffer.wrap(
                        Files.readAllBytes(restored(file("a.wav", wav("RIFF", 12, 6000, samples)), 6)), 56, 6000)
                .order(LITTLE_ENDIAN)
                .asShortBuffer();
        assertThat(IntStream.range(0, samples.length))
                .allMatch(i -> back.get(i) % 16 == 0 && Math.abs(back.get(i) - samples[i]) < 2000);
    }

    @Test
    void aSizeNeverFilledInMeansTheRestAndOtherCodingsAreRefused() throws IOException {
        Path piped = file("piped.wav", Arrays.copyOf(wav("RIFF", 16, -1, (short) 1, (short) 2), 60));
        assertThat(values(piped)).containsExactly(1, 2);
        assertComesBackWhole(piped);
        byte[] unfinished = Arrays.copyOf(wav("RIFF", 16, 0, (short) 1, (short) 2), 60);
        Arrays.fill(unfinished, 4, 8, (byte) -1);
        assertThat(values(file("open.wav", unfinished))).containsExactly(1, 2);

        byte[] law = wav("RIFF", 16, 2, (short) 1);
        law[20] = 7;
        assertRefused(file("law.wav", law), "mu-law");
    }

    @Test
    void iqSamplesAreSignedPairsAndACutLastOneIsKept() throws IOException {
        Path path = file("a.cu8", new byte[] {0, (byte) 255, 127, (byte) 128, 9});
        assertThat(values(path)).containsExactly(-128, 127, -1, 0);
        assertComesBackWhole(path);
    }

    @Test
    void sigmfKeepsItsTextAndGetsATrueChecksum() throws Exception {
        byte[] samples = new byte[4000];
        new Random(1).nextBytes(samples);
        Path data = file("r.sigmf-data", samples);
        assertThat(values(file("r.sigmf-meta", META.replace("\"00\"", '"' + sha512(data) + '"')))[0])
                .isEqualTo(ByteBuffer.wrap(samples).getChar() - 32768.0);
        String digest = sha512(restored(data, 4));
        assertThat(Files.readString(folder.resolve("out-r.sigmf-meta")))
                .isEqualTo(META.replace("\"00\"", '"' + digest + '"'));
        assertThat(Files.readString(written(ArrayFile.rows(compressed(data, 4), 10, 20), "cut.sigmf-meta")))
                .containsPattern("\"core:global_index\" ?: ?10");
        assertThat(folder.resolve("cut.sigmf-data")).hasSize(40);
    }

    @Test
    void sigmfFaultsNameTheirLine() throws IOException {
        Path data = file("r.sigmf-data", new byte[8]);
        assertRefused(data, "r.sigmf-meta is missing");
        file("r.sigmf-meta", META.replace("cu16_be", "cq9"));
        assertRefused(data, "line 1: the core:datatype \"cq9\" is unknown");
        file("r.sigmf-meta", META.replace("sample_start\": 0", "header_bytes\": 4"));
        assertRefused(data, "line 2: core:header_bytes");
    }

    @Test
    void unsignedArraysAreWrittenUnshiftedAndADatasetsNameFollowsItsFile() throws IOException {
        byte[] samples = {0, (byte) 200};
        assertThat(written(
                        Dataset.of(ArraySource.of(
                                new ArrayInfo("", DataType.of(DataType.Kind.UNSIGNED, 8), 1, 2), samples)),
                        "u.cu8"))
                .hasBinaryContent(samples);
        file("r.sigmf-meta", META.replace("x:note", "core:dataset"));
        restored(file("r.sigmf-data", new byte[8]), 4);
        assertThat(Files.readString(folder.resolve("out-r.sigmf-meta")))
                .contains("\"core:dataset\": \"out-r.sigmf-data\"");
    }

    private static byte[] chunk(String tag, ByteBuffer body) {
        return little(8 + body.capacity())
                .put(tag.getBytes(US_ASCII))
                .putInt(body.capacity())
                .put(body.array())
                .array();
    }

    private Path wavOf(byte[] start, int length, byte[]... chunks) throws IOException {
        Path path = file("a.wav", Arrays.copyOf(start, length));
        for (byte[] chunk : chunks) {
            Files.write(path, chunk, StandardOpenOption.APPEND);
        }
        return path;
    }

    @ParameterizedTest
    @ValueSource(ints = {0x7FFF_F000, -1})
    void aStreamGoesOnPastItsPlaceholderAndEndsBeforeItsTags(int placeholder) throws IOException {
        Path path = wavOf(wav("RIFF", 16, placeholder, (short) 1, (short) 2), 60, chunk("LIST", little(12)));
        assertThat(values(path)).containsExactly(1, 2);
        assertComesBackWhole(path);
        try (RandomAccessFile sparse = new RandomAccessFile(path.toFile(), "rw")) {
            sparse.setLength(56 + (5L << 30));
        }
        try (ArrayFile file = ArrayFile.open(path)) {
            assertThat(file.dataset().arrays().get(0).info().rows()).isEqualTo(5L << 29);
        }
    }

    @Test
    void aChunkWithoutThePadBeforeItSurvivesACut() throws IOException {
        Path path = wavOf(wav("RIFF", 16, 5, new short[3]), 61, chunk("LIST", little(4)));
        assertComesBackWhole(path);
        assertThat(Files.readAllBytes(written(ArrayFile.rows(compressed(path, 64), 0, 1), "cut.wav")))
                .endsWith(chunk("LIST", little(4)));
    }

    @Test
    void timesAndCuePointsFollowACut() throws IOException {
        ByteBuffer cues =
                little(52).putInt(0, 2).putInt(4, 1).putInt(24, 3).putInt(28, 2).putInt(48, 15);
        Path path = wavOf(
                wav("RIFF", 16, 40, new short[20]),
                96,
                chunk("bext", little(602).putLong(338, 1000)),
                chunk("cue ", cues));
        ByteBuffer cut = ByteBuffer.wrap(
                        Files.readAllBytes(written(ArrayFile.rows(compressed(path, 64), 10, 18), "cut.wav")))
                .order(LITTLE_ENDIAN);
        assertThat(cut.getLong(80 + 338)).isEqualTo(1010);
        assertThat(IntStream.of(0, 4, 24).map(field -> cut.getInt(690 + field))).containsExactly(1, 2, 5);
    }

    private static String sha512(Path path) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-512").digest(Files.readAllBytes(path)));
    }
}
