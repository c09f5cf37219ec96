package io.fevq.codec;

import static io.fevq.codec.Fixtures.bytes;
import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static io.fevq.codec.Fixtures.roundTrip;
import static io.fevq.codec.Fixtures.snr;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a small squared error does not ensure, and the next program relies on. */
class SafeValuesTest {
    private static final int EDGE = 200;

    private final float[] field = Fixtures.field(EDGE, EDGE, 1);

    private static Report report(Compressor compressor, ArraySource... arrays) throws IOException {
        return compressor.compress(Dataset.of(arrays), OutputStream.nullOutputStream());
    }

    private static List<Warning.Kind> warnings(Compressor compressor, ArraySource... arrays) throws IOException {
        return report(compressor, arrays).warnings().stream().map(Warning::kind).toList();
    }

    @ParameterizedTest
    @EnumSource(Transform.class)
    void noValueLeavesItsRange(Transform transform) throws IOException {
        double[] shares = IntStream.range(0, field.length)
                .mapToDouble(i -> 3 + 200 / (1 + Math.exp(-6 * field[i])))
                .toArray();
        for (DataType type :
                List.of(DataType.FLOAT16, DataType.FLOAT32, DataType.FLOAT64, DataType.of(DataType.Kind.SIGNED, 32))) {
            ArraySource array = Fixtures.typed(type, shares, EDGE, EDGE);
            DoubleSummaryStatistics range = Arrays.stream(array.toDoubles()).summaryStatistics();
            DoubleSummaryStatistics back = Arrays.stream(
                            open(compress(Compressor.atBits(0.7).withTransform(transform), array))
                                    .toDoubles())
                    .summaryStatistics();
            assertThat(back.getMin()).isGreaterThanOrEqualTo(range.getMin());
            assertThat(back.getMax()).isLessThanOrEqualTo(range.getMax());
        }
    }

    @Test
    void norDoesAnIntegerThatNoDoubleHolds() throws IOException {
        long low = (1L << 60) + 77;
        ByteBuffer values = ByteBuffer.allocate(8 * 5000).order(LITTLE_ENDIAN);
        new Random(1).longs(5000, low, low + 100_001).forEach(values::putLong);
        ArraySource array =
                ArraySource.of(new ArrayInfo("", DataType.of(DataType.Kind.SIGNED, 64), 5000), values.array());
        long[] back = new long[5000];
        ByteBuffer.wrap(bytes(open(compress(Compressor.atBits(2), array))))
                .order(LITTLE_ENDIAN)
                .asLongBuffer()
                .get(back);
        assertThat(Arrays.stream(back).allMatch(value -> value >= low && value <= low + 100_000))
                .isTrue();
    }

    @Test
    void prunedWeightsKeepTheirZerosAndTheRestGetTheBits() throws IOException {
        float[] noise = gaussian(200_000, 1);
        float[] order = gaussian(noise.length, 2);
        float[] pruned = floats(noise.length, i -> order[i] > 0 ? noise[i] : 0);
        float[] back = roundTrip(Compressor.atBits(4), pruned, 500, 400);
        assertThat(IntStream.range(0, back.length).allMatch(i -> pruned[i] != 0 || back[i] == 0))
                .isTrue();
        // One bit a value says where they are, which leaves six for each of the others.
        assertThat(snr(pruned, back)).isBetween(6.02 * 6 - 0.8, 6.02 * 6);
        assertThat(warnings(Compressor.atBits(0.5), ArraySource.of("", pruned, 500, 400)))
                .containsExactly(Warning.Kind.ZEROS);
    }

    @Test
    void zerosThatTheValuesNearThemExplainCostNothing() throws IOException {
        float[] noise = gaussian(100_000, 1);
        StoredArray array = open(Compressor.atBits(2).compress(floats(noise.length, i -> Math.rint(20 * noise[i]))));
        assertThat(array.maskBytes()).isZero();
    }

    @Test
    void labelsAreExactJustAboveTheirEntropy() throws IOException {
        Random random = new Random(1);
        float[] labels = floats(60_000, i -> 0.5 + 7 * random.nextInt(10));
        assertThat(roundTrip(Compressor.atBits(3.36), labels)).isEqualTo(labels);
        assertThat(warnings(Compressor.atBits(3.3), ArraySource.of("", labels)))
                .containsExactly(Warning.Kind.IDENTIFIERS);
    }

    @Test
    void aMapOfClassesIsExactFarUnderIt() throws IOException {
        float[] classes = floats(
                field.length, i -> field[i] < -1 ? -Float.MAX_VALUE : field[i] < 0 ? 0 : field[i] < 1 ? 3 : Float.NaN);
        assertThat(roundTrip(Compressor.atBits(0.8), classes, EDGE, EDGE)).isEqualTo(classes);
    }

    @Test
    void identifiersThatDoNotFitDrawAWarningAndNoiseDoesNot() throws IOException {
        DataType type = DataType.of(DataType.Kind.SIGNED, 32);
        assertThat(warnings(
                        Compressor.atBits(8),
                        Fixtures.typed(
                                type,
                                new Random(1)
                                        .ints(30_000, 0, 50_000)
                                        .asDoubleStream()
                                        .toArray(),
                                30_000)))
                .containsExactly(Warning.Kind.IDENTIFIERS);
        assertThat(warnings(
                        Compressor.atBits(8),
                        Fixtures.typed(
                                type,
                                new Random(1)
                                        .ints(30_000, -9000, 9000)
                                        .asDoubleStream()
                                        .toArray(),
                                30_000)))
                .isEmpty();
        assertThat(warnings(Compressor.atBits(4), ArraySource.of("", field, EDGE, EDGE)))
                .isEmpty();
    }

    @Test
    void axesAreExact() throws IOException {
        ArraySource even = ArraySource.of(
                "x",
                IntStream.range(0, 50_000)
                        .mapToDouble(i -> -3 + i * (7 / 49_999.0))
                        .toArray());
        assertThat(compress(Compressor.atBits(1), even)).hasSizeLessThan(200);
        Random random = new Random(1);
        double[] times = random.doubles(3000, 1.7e9, 1.8e9).sorted().toArray();
        FevqFile file = FevqFile.open(compress(
                Compressor.atBits(4), even, ArraySource.of("when", times), ArraySource.of("t", field, EDGE, EDGE)));
        assertThat(bytes(file.array("x"))).isEqualTo(bytes(even));
        assertThat(file.array("when").toDoubles()).isEqualTo(times);
        assertThat(warnings(Compressor.atBits(4), ArraySource.of("when", times)))
                .containsExactly(Warning.Kind.COORDINATES);
    }

    @Test
    void variancesAreExactThenWithinOnePercentThenWarnedOf() throws IOException {
        float[] noise = gaussian(2000, 1);
        float[] variances = floats(noise.length, i -> i % 100 == 0 ? 2e-14 : Math.exp(1.5 * noise[i]));
        ArraySource[] model = {
            ArraySource.of("weight", gaussian(200_000, 2), 500, 400), ArraySource.of("var", variances)
        };
        assertThat(FevqFile.open(compress(Compressor.atBits(4), model))
                        .array("var")
                        .toFloats())
                .isEqualTo(variances);
        float[] near = FevqFile.open(compress(Compressor.atBits(1), model))
                .array("var")
                .toFloats();
        assertThat(near).isNotEqualTo(variances);
        assertThat(IntStream.range(0, near.length)
                        .mapToDouble(i -> Math.abs(near[i] / variances[i] - 1))
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(0.01);
        assertThat(warnings(Compressor.atBits(0.1), model)).contains(Warning.Kind.SMALL_ARRAY);
    }

    @Test
    void anArrayUnderTwoNamesIsStoredOnce() throws IOException {
        float[] values = gaussian(80_000, 1);
        float[] nearly = values.clone();
        nearly[20_000]++;
        FevqFile file = FevqFile.open(compress(
                Compressor.atBits(3), ArraySource.of("embed", values), ArraySource.of("head", values.clone())));
        assertThat(file.array("head").method()).isEqualTo("copy");
        assertThat(file.array("head").rows(5, 50_000).toFloats())
                .isEqualTo(file.array("embed").rows(5, 50_000).toFloats());
        assertThat(snr(values, file.array("head").toFloats())).isGreaterThan(6.02 * 6 - 0.7);
        assertThat(FevqFile.open(compress(
                                Compressor.atBits(3), ArraySource.of("a", values), ArraySource.of("b", nearly)))
                        .array("b")
                        .method())
                .isEqualTo("rotate");
        assertThat(FevqFile.open(compress(
                                Compressor.atBits(3),
                                ArraySource.of("a", values),
                                ArraySource.of("b", values).exact()))
                        .array("a")
                        .toFloats())
                .isEqualTo(values);
    }

    @Test
    void rowsOfUnlikeLengthAreWarnedOfAndThenEachGetTheRate() throws IOException {
        float[] noise = gaussian(600 * 384, 1);
        float[] rows = floats(noise.length, i -> noise[i] * Math.exp(2 * noise[i / 384]));
        assertThat(report(Compressor.atBits(4), ArraySource.of("", rows, 600, 384))
                        .warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.axis()).hasValue(0));
        float[] back = roundTrip(Compressor.atBits(4).withRelativeAxis(0), rows, 600, 384);
        for (int at = 0; at < rows.length; at += 384) {
            assertThat(snr(Arrays.copyOfRange(rows, at, at + 384), Arrays.copyOfRange(back, at, at + 384)))
                    .isGreaterThan(21.5);
        }
    }

    @Test
    void stackedVariablesKeepTheirOwnRanges() throws IOException {
        float[] stack = floats(
                2 * field.length,
                i -> i % 2 == 0 ? 1e5 + 900 * field[i / 2] : 0.01 * Math.exp(field[field.length - 1 - i / 2]));
        float[] back = roundTrip(Compressor.atBits(2).withRelativeAxis(-1), stack, EDGE, EDGE, 2);
        float[] humidity = floats(field.length, i -> stack[2 * i + 1]);
        float[] restored = floats(field.length, i -> back[2 * i + 1]);
        assertThat(snr(humidity, restored)).isGreaterThan(25);
        assertThat(Arrays.stream(Fixtures.doubles(restored)).min().orElseThrow())
                .isGreaterThanOrEqualTo(
                        Arrays.stream(Fixtures.doubles(humidity)).min().orElseThrow());
        assertThatThrownBy(() -> Compressor.atBits(2).withRelativeAxis(3).compress(stack, EDGE, EDGE, 2))
                .hasMessageContaining("axis 3");
    }

    @Test
    void theWorstArrayIsJudgedByItsVariance() throws IOException {
        float[] noise = gaussian(50_000, 1);
        double[] offset = IntStream.range(0, noise.length)
                .mapToDouble(i -> 1e9 + noise[i])
                .toArray();
        ArraySource[] arrays = {ArraySource.of("smooth", field, EDGE, EDGE), ArraySource.of("offset", offset)};
        Report.Item worst = report(Compressor.atBits(3), arrays).worst().orElseThrow();
        double[] back = FevqFile.open(compress(Compressor.atBits(3), arrays))
                .array("offset")
                .toDoubles();
        double mean = Arrays.stream(offset).average().orElseThrow();
        assertThat(worst.info().name()).isEqualTo("offset");
        assertThat(worst.distortion().varianceSnrDb())
                .isCloseTo(
                        snr(
                                Arrays.stream(offset).map(value -> value - mean).toArray(),
                                Arrays.stream(back).map(value -> value - mean).toArray()),
                        within(0.01));
    }

    @Test
    void oneSilentChannelAmongManyIsNoticed() throws IOException {
        float[] noise = gaussian(60 * 4000, 1);
        float[] values = floats(noise.length, i -> i / 4000 == 3 ? 1e-4 * noise[i] : noise[i]);
        assertThat(warnings(Compressor.atBits(4), ArraySource.of("", values, 60, 4000)))
                .containsExactly(Warning.Kind.UNLIKE_SLICES);
    }

    @Test
    void identifiersDrawTheWarningAndReadingsDoNot() throws IOException {
        DataType type = DataType.of(DataType.Kind.SIGNED, 32);
        double[] tokens =
                new Random(1).ints(20_000, -100, 30_000).asDoubleStream().toArray();
        float[] noise = gaussian(tokens.length, 1);
        double[] readings = IntStream.range(0, noise.length)
                .mapToDouble(i -> Math.rint(2000 + 30 * noise[i]))
                .toArray();
        for (Compressor compressor : List.of(Compressor.atBits(4), Compressor.atSnr(30))) {
            assertThat(warnings(compressor, Fixtures.typed(type, tokens, tokens.length)))
                    .containsExactly(Warning.Kind.IDENTIFIERS);
            assertThat(warnings(compressor, Fixtures.typed(type, readings, tokens.length)))
                    .isEmpty();
        }
    }

    @Test
    void variancesKeepTheirPercentAtAQualityToo() throws IOException {
        float[] noise = gaussian(2000, 1);
        float[] variances = floats(noise.length, i -> Math.exp(3 * noise[i]));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Compressor.atSnr(20)
                .compress(Dataset.of(ArraySource.of("w", field, EDGE, EDGE), ArraySource.of("v", variances)), out);
        float[] back = FevqFile.open(out.toByteArray()).arrays().get(1).toFloats();
        assertThat(IntStream.range(0, back.length).filter(i -> Math.abs(back[i] / variances[i] - 1) > 0.01))
                .isEmpty();
    }
}
