package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code pca} and {@code dct} gain, against the rate-distortion bounds of sources that have one. */
class CorrelatedDataTest {
    private static String method(byte[] file) throws IOException {
        return Fixtures.open(file).method();
    }

    /** First-order autoregressive along one axis, at unit variance. */
    private static float[] smoothed(float[] values, int stride, int length, double correlation) {
        for (int i = 0; i < values.length; i++) {
            values[i] = i / stride % length == 0
                    ? values[i]
                    : (float) (correlation * values[i - stride] + Math.sqrt(1 - correlation * correlation) * values[i]);
        }
        return values;
    }

    @Test
    void vectorsReachTheBoundOfTheirSpectrum() throws IOException {
        float[] values = Fixtures.vectors(6000, 48, 1);
        byte[] file = Compressor.atBits(4).compress(values, 6000, 48);
        assertThat(method(file)).isEqualTo("pca");
        assertThat(6.0206 * 4
                        + Fixtures.spectrumGain(48)
                        - Fixtures.snr(values, Fixtures.open(file).toFloats()))
                .isBetween(0.0, 0.9);
    }

    @Test
    void wideRowsGetAFewDirections() throws IOException {
        float[] noise = Fixtures.gaussian(300 * 1500, 1);
        float[] values = Fixtures.floats(noise.length, i -> noise[i] + 10 * noise[i / 1500] * noise[1000 + i % 1500]);
        byte[] file = Compressor.atBits(3).compress(values, 300, 1500);
        assertThat(method(file)).isEqualTo("pca");
        assertThat(Fixtures.snr(values, Fixtures.open(file).toFloats())).isGreaterThan(17 + 19);
    }

    @Test
    void unitRowsComeBackAtUnitLength() throws IOException {
        float[] decoded = Fixtures.roundTrip(
                Compressor.atBits(2), Fixtures.normalized(Fixtures.vectors(500, 48, 1), 48), 500, 48);
        // The range comes first, so the few rows that reach one of its ends may be a little short.
        float[] unit = Fixtures.normalized(decoded, 48);
        assertThat(IntStream.range(0, unit.length)
                        .filter(i -> Math.abs(decoded[i] - unit[i]) > 1e-6)
                        .map(i -> i / 48)
                        .distinct()
                        .count())
                .isLessThanOrEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"100003, 1, 1", "260, 301, 1", "37, 50, 61"})
    void markovFieldsComeNearTheirBound(int a, int b, int c) throws IOException {
        float[] values =
                smoothed(smoothed(smoothed(Fixtures.gaussian(a * b * c, 1), 1, c, 0.8), c, b, 0.8), b * c, a, 0.8);
        double bound = 6.0206 * 5
                - IntStream.of(a, b, c)
                        .mapToDouble(length -> 10 * Math.log10(1 - 0.64) * (length - 1) / length)
                        .sum();
        byte[] file = Compressor.atBits(5).compress(values, a, b, c);
        assertThat(method(file)).isEqualTo("dct");
        assertThat(bound - Fixtures.snr(values, Fixtures.open(file).toFloats())).isBetween(0.0, c > 1 ? 2.1 : 1.5);
    }

    @Test
    void aOneSidedSpectrumCostsHalfOfATwoSidedOne() throws IOException {
        int count = 1 << 16;
        float[] narrow = smoothed(smoothed(Fixtures.gaussian(2 * count, 1), 2, count, 0.97), 2, count, 0.97);
        float[] shifted = Fixtures.floats(
                2 * count,
                i -> narrow[i] * Math.cos(i / 2 * 1.1) + (i % 2 == 0 ? -1 : 1) * narrow[i ^ 1] * Math.sin(i / 2 * 1.1));
        Compressor compressor = Compressor.atBits(2);
        assertThat(Fixtures.snr(shifted, Fixtures.roundTrip(compressor, shifted, count, 2)))
                .isGreaterThan(Fixtures.snr(narrow, Fixtures.roundTrip(compressor, narrow, count, 2)) - 4);
    }

    @Test
    void maskedCellsCostNothing() throws IOException {
        float[] whole = smoothed(smoothed(Fixtures.gaussian(256 * 256, 1), 1, 256, 0.95), 256, 256, 0.95);
        float[] holed = Fixtures.floats(
                whole.length,
                i -> Math.sin(i / 256 * 0.15) + Math.sin(i % 256 * 0.2) > 0.5 ? Double.NaN : 50 + whole[i]);
        float[] lifted = Fixtures.floats(whole.length, i -> 50 + whole[i]);
        assertThat(Fixtures.snr(holed, Fixtures.roundTrip(Compressor.atBits(4), holed, 256, 256)))
                .isGreaterThan(Fixtures.snr(lifted, Fixtures.roundTrip(Compressor.atBits(4), lifted, 256, 256)) - 1);
    }

    @Property(tries = 60, seed = "1")
    void anyShapeKeepsItsSizeAndItsAccuracy(@ForAll long seed, @ForAll boolean cosine) throws IOException {
        Random random = new Random(seed);
        int rank = 1 + random.nextInt(7);
        long[] shape =
                random.longs(rank, 1, 2 + (long) Math.pow(30_000, 1.0 / rank)).toArray();
        float[] values = Fixtures.gaussian((int) Arrays.stream(shape).reduce(1, (a, b) -> a * b), seed);
        Compressor compressor = Compressor.atBits(8).withTransform(cosine ? Transform.DCT : Transform.PCA);
        byte[] file = (random.nextInt(4) == 0 ? compressor.withBlockRows((int) (1 + shape[0] / 3)) : compressor)
                .compress(values, shape);
        assertThat(file.length).isLessThanOrEqualTo(values.length + 352);
        assertThat(Fixtures.snr(values, Fixtures.open(file).toFloats())).isGreaterThan(30);
    }
}
