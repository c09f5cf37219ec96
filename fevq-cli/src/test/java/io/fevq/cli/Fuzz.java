package io.fevq.cli;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.Compressor;
import io.fevq.codec.Effort;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Similarity;
import io.fevq.codec.StoredArray;
import io.fevq.codec.VectorModel;
import io.fevq.formats.ArrayFile;
import io.fevq.shaping.Quantizer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Feeds bytes to each parser with their checksums made valid. Anything but a refusal is a fault. The script {@code fevq-cli/fuzz} runs it under Jazzer, and {@link FuzzTest} replays what that found.
 */
public final class Fuzz {
    static final List<String> KINDS =
            List.of("fevq", "fevqm", "json", "npy", "npz", "safetensors", "wav", "sigmf-meta", "fvecs", "csv");

    /** Sound files may be huge when decoded, so only so much is. */
    private static final int MOST_BYTES = 1 << 18;

    private Fuzz() {}

    /** Jazzer's entry. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        run(System.getProperty("kind"), input, Path.of(System.getProperty("folder")));
    }

    /** Returns whether the input was accepted. */
    static boolean run(String kind, byte[] input, Path folder) {
        try {
            switch (kind) {
                case "fevq" -> restore(FevqFile.open(sealed(input.clone())).withThreads(1), folder);
                case "fevqm" -> model(input.clone());
                case "json" ->
                    Compressor.of(Quantizer.load(new ByteArrayInputStream(input)))
                            .withThreads(1)
                            .compress(new float[] {1, -2, 0.5f});
                default -> convert(kind, input, folder);
            }
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    private static void seal(byte[] bytes, long from, long to) {
        if (from < to && to + 4 <= bytes.length) {
            CRC32C crc = new CRC32C();
            crc.update(bytes, (int) from, (int) (to - from));
            ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).putInt((int) to, (int) crc.getValue());
        }
    }

    private static byte[] sealed(byte[] file) {
        if (file.length > 14) {
            long body = 18
                    + Integer.toUnsignedLong(
                            ByteBuffer.wrap(file).order(LITTLE_ENDIAN).getInt(6));
            seal(file, 0, 10);
            seal(file, 14, body - 4);
            for (long page = 1L << Math.min(Math.max(file[5], 15), 60); body < file.length; body += page + 4) {
                seal(file, body, Math.min(body + page, file.length - 4));
            }
        }
        return file;
    }

    private static void restore(FevqFile file, Path folder) throws IOException {
        long bytes = 0;
        for (StoredArray array : file.arrays()) {
            bytes += array.info().bytes();
            if (bytes > MOST_BYTES && array.info().bytes() >= 840) {
                array.transferTo(0, 840, OutputStream.nullOutputStream());
            }
        }
        if (bytes <= MOST_BYTES) {
            ArrayFile.write(file.dataset(), folder.resolve("out"), true);
        }
    }

    /** The model's own bytes serve as codes. */
    private static void model(byte[] file) throws IOException {
        seal(file, 0, file.length - 4);
        VectorModel model = VectorModel.load(new ByteArrayInputStream(file));
        float[] vector = new float[model.width()];
        Arrays.fill(vector, 0.25f);
        byte[] code = new byte[model.bytesPerVector()];
        model.encode(vector, 0, code, 0);
        VectorModel.Scorer scorer = model.scorer(vector, Similarity.COSINE);
        model.decode(code, 0, vector, 0);
        try {
            byte[] other = Arrays.copyOfRange(file, file.length / 2, file.length / 2 + code.length);
            scorer.score(other, 0);
            model.decode(other, 0, vector, 0);
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageStartingWith("not a code");
        }
    }

    /** An input that is not an archive becomes a member of one, which gives it a valid checksum. */
    private static void convert(String kind, byte[] input, Path folder) throws IOException {
        Path path = Files.write(folder.resolve("in." + kind), input);
        if (kind.equals("sigmf-meta")) {
            Files.write(folder.resolve("in.sigmf-data"), new byte[50]);
        } else if (kind.equals("npz") && input.length > 0 && input[0] != 'P') {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
                zip.putNextEntry(new ZipEntry("a.npy"));
                zip.write(input);
            }
        }
        try (ArrayFile file = ArrayFile.open(path)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atBits(24).withThreads(1).withEffort(Effort.FAST).compress(file.dataset(), out);
            restore(FevqFile.open(out.toByteArray()).withThreads(1), folder);
        }
    }
}
