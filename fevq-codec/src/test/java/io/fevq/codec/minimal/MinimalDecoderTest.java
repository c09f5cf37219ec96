package io.fevq.codec.minimal;

import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.vectors;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.codec.Effort;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Fixtures;
import io.fevq.codec.Transform;
import io.fevq.codec.VectorModel;
import io.fevq.shaping.Quantizer;
import io.fevq.shaping.QuantizerDesigner;
import io.fevq.shaping.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Holds docs/format.md to the files that the library writes. */
class MinimalDecoderTest {
    private static final List<Transform> TRANSFORMS =
            List.of(Transform.ROTATE, Transform.NONE, Transform.PCA, Transform.DCT);

    /** Long enough for rounded counts, with few of them. Its costs have a least value and a common divisor. */
    private static final String LONG_DESIGN = """
            {"format": "fevq-quantizer", "version": 1, "length": 512, "block_bits": 1301, "budget": 3441,
             "levels": [-2, -1, -0.3, 0.3, 1, 2], "costs": [11, 7, 5, 5, 7, 13]}
            """;

    private final Set<Feature> met = EnumSet.noneOf(Feature.class);

    @TestFactory
    List<DynamicTest> agreesWithTheLibrary() throws IOException {
        List<DynamicTest> tests = new ArrayList<>(List.of(
                dynamicTest("storages", this::storages),
                dynamicTest("types", this::types),
                dynamicTest("masks", this::masks),
                dynamicTest("rates and efforts", this::ratesAndEfforts),
                dynamicTest("short blocks", this::shortBlocks),
                dynamicTest("columns", this::columns),
                dynamicTest("signals", this::signals),
                dynamicTest("fields", this::fields),
                dynamicTest("layers", this::layers),
                dynamicTest("calibrations", this::calibrations),
                dynamicTest("vector models", this::vectorModels),
                dynamicTest("quantisers", this::quantisers)));
        for (VersionTwoInputs.Input input : VersionTwoInputs.all()) {
            tests.add(dynamicTest(input.name(), () -> check(input.compressor(), input.arrays())));
        }
        tests.add(dynamicTest(
                "every feature was met",
                () -> assertThat(EnumSet.complementOf(EnumSet.copyOf(met))).isEmpty()));
        return tests;
    }

    @Test
    void checksumsCoverEveryByte() {
        byte[] file = Compressor.atBits(4).compress(gaussian(500, 1), 500);
        for (int i = 0; i < file.length; i++) {
            byte[] damaged = file.clone();
            damaged[i] ^= 1;
            assertThatThrownBy(() -> new MinimalDecoder().decode(damaged, null)).hasMessageContaining("checksum");
        }
    }

    private void storages() throws IOException {
        byte[] noise = new byte[300];
        new Random(1).nextBytes(noise);
        check(
                Compressor.atBits(16),
                ArraySource.of(new ArrayInfo("opaque", DataType.opaque("triple", 24), 100), noise),
                ArraySource.of("deflated", floats(70_000, i -> i % 7)).exact(),
                ArraySource.of("constant", floats(5000, i -> i == 9 ? Double.NaN : 2.5)),
                ArraySource.of("empty", new float[0], 0, 3),
                ArraySource.of("blocks", gaussian(40_000, 1)));
    }

    private void types() throws IOException {
        double[] values = Fixtures.doubles(floats(4000, i -> 128 + 127 * Math.sin(i * i)));
        for (DataType type : List.of(
                DataType.FLOAT16,
                DataType.BFLOAT16,
                DataType.FLOAT8_E4M3,
                DataType.FLOAT8_E5M2,
                DataType.FLOAT64,
                DataType.of(DataType.Kind.UNSIGNED, 8),
                DataType.of(DataType.Kind.SIGNED, 24),
                DataType.of(DataType.Kind.SIGNED, 64))) {
            double[] held = type.bits() > 8 || type.isInteger()
                    ? values
                    : Arrays.stream(values)
                            .map(value -> Math.rint(value / 32) - 4)
                            .toArray();
            ArraySource array = Fixtures.typed(type, held, values.length);
            check(at(3, Transform.ROTATE), array);
            check(Compressor.atBits(64), array.exact());
        }
        check(Compressor.atBits(3), Fixtures.typed(DataType.of(DataType.Kind.COMPLEX, 64), values, 2000));
    }

    private void masks() throws IOException {
        float[] values = vectors(600, 32, 2);
        Arrays.fill(values, 0, 5000, Float.NaN);
        for (int i = 5000; i < 15_000; i += 97) {
            values[i] = i % 2 == 0 ? Float.NEGATIVE_INFINITY : Float.NaN;
        }
        for (Transform transform : TRANSFORMS) {
            check(at(3, transform).withBlockRows(100), values, 600, 32);
        }
        float[] twoChunks = gaussian(70_000, 2);
        twoChunks[69_000] = Float.POSITIVE_INFINITY;
        check(at(3, Transform.ROTATE), twoChunks, twoChunks.length);
    }

    private void ratesAndEfforts() throws IOException {
        Random random = new Random(3);
        float[] heavyTailed = floats(9000, i -> Math.pow(random.nextGaussian(), 3));
        for (Effort effort : Effort.values()) {
            for (double bits : new double[] {0.3, 1, 2.5, 6, 12}) {
                check(at(bits, Transform.ROTATE).withEffort(effort), gaussian(9000, 4), 9000);
                check(at(bits, Transform.NONE).withEffort(effort), heavyTailed, 9000);
            }
        }
        check(at(2, Transform.ROTATE).withBlockRows(40_000), gaussian(40_000, 5), 40_000);
    }

    private void shortBlocks() throws IOException {
        for (Effort effort : Effort.values()) {
            for (int rows : new int[] {16, 100, 1024, 1500, 4095, 4096}) {
                check(at(6, Transform.ROTATE).withEffort(effort).withBlockRows(rows), gaussian(8193, 6), 8193);
            }
        }
        float[] partlySilent = gaussian(4000, 1);
        Arrays.fill(partlySilent, 0, 20, 0);
        check(at(4, Transform.ROTATE).withBlockRows(10), partlySilent, partlySilent.length);
    }

    private void columns() throws IOException {
        float[] rows = vectors(1000, 48, 7);
        float[] scattered = floats(rows.length, i -> rows[i] * (1 + i % 48 * 7 % 11) + 5 * (i % 48));
        float[] fading = floats(rows.length, i -> i < 20_000 ? 0 : rows[i] * Math.exp(-i / 3000.0));
        float[] noise = gaussian(rows.length, 8);
        float[] graded = floats(rows.length, i -> noise[i] * Math.pow(0.8, i % 48));
        for (Transform transform : List.of(Transform.ROTATE, Transform.PCA)) {
            for (float[] values : List.of(rows, scattered, fading, graded, Fixtures.normalized(rows, 48))) {
                check(at(3, transform), values, 1000, 48);
            }
            check(at(5, transform).withBlockRows(1), Fixtures.normalized(rows, 48), 1000, 48);
        }
    }

    private void signals() throws IOException {
        float[] noise = gaussian(20_002, 9);
        float[] tones = floats(10_001, i -> Math.sin(i * 0.3) + Math.sin(i * i * 1e-5) + 1e-4 * noise[i]);
        float[] steps = floats(10_001, i -> 20 * noise[i / 16] + 0.01 * noise[i]);
        float[] bursts = floats(10_001, i -> (noise[i] + noise[i + 1]) * Math.exp(-(i % 700) / 100.0));
        float[] chirp = floats(10_001, i -> Math.sin(i * i * 1e-4));
        for (float[] values : List.of(tones, steps, bursts, chirp)) {
            check(at(4, Transform.DCT), values, values.length);
        }
        float[] phasors = floats(
                20_002,
                i -> 0.01 * noise[i]
                        + IntStream.range(1, 30)
                                .mapToDouble(k -> Math.cos(i / 2 * (0.5 + 0.037 * k) + k * k - i % 2 * Math.PI / 2))
                                .sum());
        DataType complex = DataType.of(DataType.Kind.COMPLEX, 64);
        check(at(3, Transform.DCT), Fixtures.typed(complex, Fixtures.doubles(phasors), 10_001));
    }

    private void fields() throws IOException {
        float[] noise = gaussian(150 * 141, 10);
        float[] image = floats(noise.length, i -> Math.sin(i / 141 * 0.1) * Math.cos(i % 141 * 0.2) + 0.01 * noise[i]);
        float[] volume =
                floats(37 * 35 * 41, i -> Math.sin(i / (35 * 41) * 0.3 + i / 41 % 35 * 0.2) * Math.cos(i % 41 * 0.25));
        for (Effort effort : Effort.values()) {
            check(at(2, Transform.DCT).withEffort(effort), image, 150, 141);
        }
        check(at(2, Transform.DCT), volume, 37, 35, 41);
    }

    private void layers() throws IOException {
        Random random = new Random(11);
        double[] values = IntStream.range(0, 9600)
                .mapToDouble(i -> Math.sin(i * 0.2) + Math.pow(random.nextGaussian(), 3) / (1 + i % 16))
                .toArray();
        for (int i = 5; i < values.length; i += 301) {
            values[i] = Double.NaN;
        }
        for (Transform transform : TRANSFORMS) {
            check(at(20, transform), ArraySource.of("", values, 600, 16));
            check(at(45, transform), ArraySource.of("", values, 600, 16));
        }
    }

    private void vectorModels() throws IOException {
        float[] rows = vectors(600, 48, 12);
        float[] noise = gaussian(rows.length, 13);
        float[] shifted = floats(rows.length, i -> rows[i] + i % 48);
        float[] sparse = floats(rows.length, i -> Math.pow(noise[i], 5));
        for (float[] sample : List.of(shifted, sparse, Fixtures.normalized(rows, 48))) {
            float[] values = Arrays.copyOf(sample, 101 * 48);
            Arrays.fill(values, 0, 48, 0);
            for (Effort effort : Effort.values()) {
                checkCodes(VectorModel.train(ArraySource.of("", sample, 600, 48), 4, effort), values);
            }
            checkCodes(VectorModel.untrained(48, 3), values);
        }
        checkCodes(VectorModel.untrained(200, 1), gaussian(300 * 200, 1));
        checkCodes(VectorModel.untrained(10, 9), noise);
        checkCodes(
                VectorModel.train(ArraySource.of("", shifted, 600, 48), 4),
                floats(4800, i -> noise[i] * (i < 2400 ? 0.01 : 1) + (i < 2400 ? 0 : i % 48)));
        VectorModel first = Fixtures.firstModel();
        checkCodes(first, gaussian(240, 2));
        checkCodes(first, Fixtures.normalized(gaussian(240, 2), 24));

        float[] alike = floats(rows.length, i -> i % 48 + (i / 48 % 2 == 0 ? 0 : rows[i] * 1e-3));
        float[] same = floats(rows.length, i -> i % 48);
        checkCodes(VectorModel.train(ArraySource.of("", same, 600, 48), 4), alike);
    }

    private void calibrations() throws IOException {
        float[] noise = gaussian(400 * 400, 15);
        float[] weights = floats(noise.length, i -> noise[i] * (i / 400 % 9 == 0 ? 5 : 1) * (i % 400 == 3 ? 1e-4 : 1));
        float[] moments = floats(400 * 400, i -> Math.pow(0.8, Math.abs(i / 400 - i % 400)));
        for (String name : List.of("", ".T")) {
            check(
                    Compressor.atBits(name.isEmpty() ? 2.5 : 7)
                            .withCalibration(Dataset.of(ArraySource.of(name, moments, 400, 400))),
                    weights,
                    400,
                    400);
        }
    }

    private void quantisers() throws IOException {
        double[] sample = Source.GAUSSIAN.sample(2000, 1);
        float[] values = gaussian(10_001, 14);
        values[100] = Float.NaN;
        for (Quantizer quantizer : List.of(
                Quantizer.load(new ByteArrayInputStream(LONG_DESIGN.getBytes(StandardCharsets.UTF_8))),
                QuantizerDesigner.of(7, 4, 1.6).design(sample),
                QuantizerDesigner.of(8, 4, 1.5).withAlphabetPerPosition().design(sample),
                QuantizerDesigner.of(4, 8, 1.25).withDimension(2).design(sample))) {
            check(Compressor.of(quantizer), values, values.length);
        }
    }

    private static Compressor at(double bits, Transform transform) {
        return Compressor.atBits(bits).withTransform(transform);
    }

    private void check(Compressor compressor, float[] values, long... shape) throws IOException {
        check(compressor, ArraySource.of("", values, shape));
    }

    private void check(Compressor compressor, ArraySource... arrays) throws IOException {
        byte[] file = Fixtures.compress(compressor, arrays);
        MinimalDecoder decoder = new MinimalDecoder();
        Agreement.check(decoder.decode(file, null), FevqFile.open(file).arrays(), decoder.met());
        met.addAll(decoder.met());
    }

    private void checkCodes(VectorModel model, float[] values) throws IOException {
        ByteArrayOutputStream modelFile = new ByteArrayOutputStream();
        model.save(modelFile);
        byte[] file = Compressor.of(model).compress(values, values.length / model.width(), model.width());
        MinimalDecoder decoder = new MinimalDecoder();
        Agreement.check(
                decoder.decode(file, modelFile.toByteArray()),
                FevqFile.open(file).withModel(model).arrays(),
                decoder.met());
        // In a file the mask takes zero vectors, so their code is read only on its own.
        byte[] code = new byte[model.bytesPerVector()];
        model.encode(new float[model.width()], 0, code, 0);
        assertThat(decoder.decodeCode(code, modelFile.toByteArray())).isEqualTo(new double[model.width()]);
        code[0] |= model.version() == 1 ? 0x40 : 0;
        assertThat(decoder.decodeCode(code, modelFile.toByteArray()))
                .isEqualTo(Fixtures.doubles(Fixtures.decoded(model, code)));
        met.addAll(decoder.met());
    }
}
