package io.fevq.cli;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.Effort;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Similarity;
import io.fevq.codec.StoredArray;
import io.fevq.codec.VectorModel;
import io.fevq.codec.VectorSearch;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.OptionTable;
import io.fevq.formats.Table;
import io.fevq.formats.TableOptions;
import io.fevq.shaping.Quantizer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Feeds bytes to each parser with their checksums made valid. Anything but a refusal is a fault. The script {@code fevq-cli/fuzz} runs it under Jazzer, and {@link FuzzTest} replays what that found.
 */
public final class Fuzz {
    static final List<String> KINDS = List.of(
            "fevq",
            "fevqm",
            "json",
            "npy",
            "npz",
            "safetensors",
            "wav",
            "sigmf-meta",
            "sigmf",
            "fvecs",
            "ibin",
            "csv",
            "gz",
            "index",
            "moments",
            "options");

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
                case "index" -> modelFolder(input, folder);
                case "moments" -> calibrate(input, folder);
                case "options" -> allocate(input);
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
            remove(folder.resolve("out"));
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
        float[] query = vector.clone();
        VectorModel.Scorer scorer = model.scorer(query, Similarity.COSINE);
        model.decode(code, 0, vector, 0);
        try {
            byte[] other = Arrays.copyOfRange(file, file.length / 2, file.length / 2 + code.length);
            scorer.score(other, 0);
            model.decode(other, 0, vector, 0);
            VectorSearch.of(model, other).withThreads(1).nearest(query, 1);
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageStartingWith("not a code");
        }
    }

    /** An input that is not an archive becomes a member of one, which gives it a valid checksum. */
    private static void convert(String kind, byte[] input, Path folder) throws IOException {
        Path path = Files.write(folder.resolve(kind.equals("gz") ? "in.npy.gz" : "in." + kind), input);
        if (kind.equals("sigmf-meta")) {
            Files.write(folder.resolve("in.sigmf-data"), new byte[50]);
        } else if (kind.equals("npz") && input.length > 0 && input[0] != 'P') {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
                zip.putNextEntry(new ZipEntry("a.npy"));
                zip.write(input);
            }
        }
        roundTrip(path, folder);
    }

    private static void roundTrip(Path path, Path folder) throws IOException {
        try (ArrayFile file = ArrayFile.open(path)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Compressor.atBits(24).withThreads(1).withEffort(Effort.FAST).compress(file.dataset(), out);
            restore(FevqFile.open(out.toByteArray()).withThreads(1), folder);
        }
    }

    /** The input is the index of a folder with one shard. */
    private static void modelFolder(byte[] index, Path folder) throws IOException {
        Path model = Files.createDirectories(folder.resolve("model"));
        ArrayFile.write(Dataset.of(ArraySource.of("w", new float[] {1, 2})), model.resolve("m.safetensors"), true);
        Files.write(model.resolve("m.safetensors.index.json"), index);
        roundTrip(model, folder);
    }

    /** The input is a safetensors file of moments. Whatever they are, the size must hold and the weights stay in their range. */
    private static void calibrate(byte[] input, Path folder) throws IOException {
        double[] weights = new Random(1).doubles(200 * 6, -1, 1).toArray();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ArrayFile moments = ArrayFile.open(Files.write(folder.resolve("in.safetensors"), input))) {
            Compressor.atSize(900)
                    .withThreads(1)
                    .withEffort(Effort.FAST)
                    .withCalibration(moments.dataset())
                    .compress(Dataset.of(ArraySource.of("w", weights, 200, 6)), out);
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageStartingWith("the calibration of");
            throw new IOException(refused);
        }
        assertThat(out.size()).isLessThanOrEqualTo(900);
        assertThat(DoubleStream.of(FevqFile.open(out.toByteArray()).array().toDoubles())
                        .allMatch(value -> Math.abs(value) <= 1))
                .isTrue();
    }

    private static void allocate(byte[] input) throws IOException {
        try (Table table =
                Table.open(new ByteArrayInputStream(input), "in", TableOptions.DETECT, List.of("group", "cost"))) {
            new OptionTable(table, new OptionTable.Names("group", "option", "cost", "loss", false), false)
                    .constrained(Map.of("a", "x"), "tie");
        }
    }

    private static void remove(Path output) throws IOException {
        try (Stream<Path> all = Files.walk(output)) {
            all.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
    }
}
