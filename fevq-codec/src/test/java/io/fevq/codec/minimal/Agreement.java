package io.fevq.codec.minimal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import io.fevq.codec.StoredArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Compares the two decoders' arrays, as closely as docs/format.md promises. */
public final class Agreement {
    /**
     * For the methods that are given as real arithmetic, as a share of an array's largest value. The lesser is tight
     * enough that a lost second layer shows.
     */
    private static final Map<String, Double> TOLERANCES = Map.of(
            "calibrated",
            1e-6,
            "rotate",
            1e-6,
            "none",
            1e-6,
            "pca",
            1e-6,
            "model",
            1e-6,
            "quantizer",
            1e-6,
            "copy",
            1e-6,
            "dct",
            1e-5,
            "wavelet",
            1e-5);

    private Agreement() {}

    /** The features are those of this file alone. */
    public static void check(List<MinimalDecoder.Array> decoded, List<StoredArray> stored, Set<Feature> met)
            throws IOException {
        assertThat(decoded).hasSameSizeAs(stored);
        for (int a = 0; a < stored.size(); a++) {
            MinimalDecoder.Array actual = decoded.get(a);
            StoredArray expected = stored.get(a);
            assertThat(actual.name()).isEqualTo(expected.info().name());
            assertThat(actual.shape()).isEqualTo(expected.info().shape());
            if (TOLERANCES.containsKey(expected.method())) {
                checkNear(actual, expected, met.contains(Feature.DECIMALS) || met.contains(Feature.SIGNIFICANT_DIGITS));
            } else if (met.contains(Feature.LOGARITHMIC_LATTICE)) {
                checkPowers(actual, expected);
            } else {
                assertThat(Arrays.mismatch(actual.patterns(), patternsOf(expected, actual.type())))
                        .as("first difference in %s", expected.method())
                        .isEqualTo(-1);
            }
        }
    }

    private static void checkNear(MinimalDecoder.Array decoded, StoredArray stored, boolean hasDigits)
            throws IOException {
        double[] expected = stored.toDoubles();
        double[] actual = decoded.values();
        assertThat(actual).hasSameSizeAs(expected);
        double peak = Arrays.stream(expected)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double tolerance = TOLERANCES.get(stored.method()) * peak;
        long differing = IntStream.range(0, expected.length)
                .filter(i -> Double.compare(actual[i], expected[i]) != 0)
                .filter(i -> !(Math.abs(actual[i] - expected[i]) <= tolerance))
                .count();
        // A value next to a tie may round the other way where values are coarser than the tolerance.
        boolean coarse =
                hasDigits || decoded.type().isInteger() || decoded.type().bits() <= 16;
        assertThat(differing).as(stored.method()).isLessThanOrEqualTo(coarse ? expected.length / 200 : 0);
    }

    /** Powers of two agree to a part in 10^9 before they are rounded to the type. */
    private static void checkPowers(MinimalDecoder.Array decoded, StoredArray stored) throws IOException {
        ValueType type = decoded.type();
        long[] expected = patternsOf(stored, type);
        long[] actual = decoded.patterns();
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < expected.length; i++) {
            if (actual[i] != expected[i]) {
                double value = type.value(expected[i]);
                double grain = Math.abs(type.value(expected[i] + 1) - value);
                assertThat(type.value(actual[i])).isCloseTo(value, within(grain + 1e-9 * Math.abs(value)));
            }
        }
    }

    private static long[] patternsOf(StoredArray array, ValueType type) throws IOException {
        Bytes in = new Bytes(Fixtures.bytes(array));
        long[] patterns = new long[in.left() / (type.bits() / 8)];
        Arrays.setAll(patterns, i -> in.fixed(type.bits() / 8));
        return patterns;
    }
}
