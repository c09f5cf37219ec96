package io.fevq.codec;

import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static io.fevq.codec.Fixtures.roundTrip;
import static io.fevq.codec.Fixtures.snr;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Error against the rate-distortion bound, on easy and awkward values. */
class RateDistortionTest {
    private static final Compressor FOUR_BITS = Compressor.atBits(4);

    @ParameterizedTest
    @CsvSource({"DEFAULT,1,0.60", "DEFAULT,2,0.55", "DEFAULT,4,0.55", "DEFAULT,14,0.55", "BEST,2,0.32", "FAST,2.5,1.70"
    })
    void gaussianValuesLandNearTheBound(Effort effort, double bits, double gap) throws IOException {
        float[] values = gaussian(1 << 19, 1);
        byte[] file = Compressor.atBits(bits).withEffort(effort).compress(values);
        assertThat(6.0206 * 8 * file.length / values.length
                        - snr(values, open(file).toFloats()))
                .isBetween(0.0, gap);
    }

    @Test
    void laplacianValuesGetATrainedTable() throws IOException {
        Random random = new Random(1);
        float[] values = floats(1 << 19, i -> random.nextExponential() * (random.nextBoolean() ? 1 : -1));
        StoredArray array = open(FOUR_BITS.compress(values));
        assertThat(array.method()).isEqualTo("none");
        assertThat(snr(values, array.toFloats())).isGreaterThan(24.05);
    }

    @Test
    void sparseValuesBeatGaussianOnes() throws IOException {
        float[] dense = gaussian(1 << 17, 1);
        float[] values = floats(dense.length, i -> Math.max(0, dense[i]));
        assertThat(snr(values, roundTrip(FOUR_BITS, values))).isGreaterThan(33);
    }

    @ParameterizedTest
    @ValueSource(doubles = {17, 24, 40})
    void doublesKeepGainingPastFloatPrecision(double bits) throws IOException {
        double[] values =
                new Random(1).doubles(30000).map(value -> Math.tan(value - 0.5)).toArray();
        assertThat(snr(
                        values,
                        open(compress(Compressor.atBits(bits), ArraySource.of("", values)))
                                .toDoubles()))
                .isGreaterThan(6.02 * bits - 2);
    }

    @Test
    void aLargeOffsetCostsNothing() throws IOException {
        double[] noise = Fixtures.doubles(gaussian(50000, 1));
        double[] values = Arrays.stream(noise).map(value -> value + 1e10).toArray();
        double[] decoded = open(compress(FOUR_BITS, ArraySource.of("", values))).toDoubles();
        assertThat(snr(noise, Arrays.stream(decoded).map(value -> value - 1e10).toArray()))
                .isGreaterThan(23.4);
    }

    @Test
    void outlierColumnsDoNotDrownTheRest() throws IOException {
        float[] noise = gaussian(800 * 128, 1);
        float[] values = floats(noise.length, i -> noise[i] * (i % 128 == 9 ? 80 : 1) + (i % 128 == 70 ? 50 : 0));
        float[] decoded = roundTrip(FOUR_BITS.withTransform(Transform.ROTATE), values, 800, 128);
        assertThat(snr(noise, floats(noise.length, i -> noise[i] + decoded[i] - values[i])))
                .isGreaterThan(23);
    }

    @Test
    void eachRowKeepsItsOwnScaleInABlockOfItsOwn() throws IOException {
        float[] noise = gaussian(300 * 200, 1);
        float[] values = floats(noise.length, i -> noise[i] * Math.pow(10, i / 200 * 0.2 - 30));
        float[] decoded = roundTrip(FOUR_BITS.withBlockRows(1), values, 300, 200);
        for (int at = 0; at < values.length; at += 200) {
            assertThat(snr(Arrays.copyOfRange(values, at, at + 200), Arrays.copyOfRange(decoded, at, at + 200)))
                    .isGreaterThan(21.5);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1023, 1024, 2047, 5000})
    void theRotationSpreadsSpikesAndPeriods(int width) throws IOException {
        Compressor rotating = FOUR_BITS.withTransform(Transform.ROTATE).withBlockRows(1);
        float[] spikes = floats(40 * width, i -> i % width == i / width * 37 % width ? 1 : 0);
        float[] squares = floats(40 * width, i -> Integer.bitCount(i % width & i / width + 1) % 2 - 0.5);
        assertThat(snr(spikes, roundTrip(rotating, spikes, 40, width))).isGreaterThan(22);
        assertThat(snr(squares, roundTrip(rotating, squares, 40, width))).isGreaterThan(22);
    }

    @Test
    void aQualityIsReachedAtNearlyTheLeastRate() throws IOException {
        float[] values = gaussian(100000, 1);
        byte[] file = Compressor.atSnr(30).compress(values);
        assertThat(snr(values, open(file).toFloats())).isBetween(30.0, 30.1);
        assertThat(8.0 * file.length / values.length).isLessThan(5.12);
    }

    @Test
    void integersAreRoundedAndClamped() throws IOException {
        double[] values = new Random(1)
                .doubles(40000)
                .map(value -> value < 0.4 ? 0 : value > 0.6 ? 255 : Math.rint(255 * value))
                .toArray();
        ArraySource bytes = Fixtures.typed(DataType.of(DataType.Kind.UNSIGNED, 8), values, 40000);
        double[] decoded = open(compress(Compressor.atBits(2).withTransform(Transform.ROTATE), bytes))
                .toDoubles();
        assertThat(snr(values, decoded)).isGreaterThan(15);
        assertThat(Arrays.stream(decoded).filter(value -> value == 255).count()).isGreaterThan(4000);
    }

    @Test
    void aConstantArrayIsExactAndTiny() throws IOException {
        float[] values = floats(100000, i -> i == 5 ? Double.NaN : 3.3);
        byte[] file = Compressor.atBits(2).compress(values);
        assertThat(open(file).toFloats()).isEqualTo(values);
        assertThat(file.length).isLessThan(100);
    }

    @Test
    void anUndeclaredFillIsNoticed() throws IOException {
        float[] values = gaussian(100000, 1);
        assertThat(suspectedFill(values)).isEmpty();
        values[70000] = -9999;
        values[5] = -9999;
        assertThat(suspectedFill(values)).hasValue(-9999);
        values[9] = 9.97e36f;
        assertThat(suspectedFill(values)).hasValue(9.97e36f);
    }

    private static OptionalDouble suspectedFill(float[] values) throws IOException {
        return FOUR_BITS
                .compress(Dataset.of(ArraySource.of("", values)), OutputStream.nullOutputStream())
                .arrays()
                .get(0)
                .suspectedFill();
    }
}
