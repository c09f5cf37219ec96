package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The entropy coder's table for one class of coefficients. */
public record Alphabet(int lowest, int highest, int rawBits, double gain, List<Entry> entries, Pairs pairs) {
    record Entry(int place, int symbol, int width, int base) {}

    private record Key(int number, boolean trellis) {}

    private static final int STATES = 4096;

    /** Where symbol 0 is in an array of weights. */
    private static final int ZERO = 128;

    private static final Map<Key, Alphabet> CLASSES = new ConcurrentHashMap<>();

    static Alphabet read(Bits in) {
        int lowest = in.s();
        int[] counts = new int[in.u()];
        int before = 1;
        for (int i = 0; i < counts.length; i++) {
            counts[i] = before + (int) in.s(Bits.length(before) / 2);
            before = counts[i];
        }
        int rawBits = in.u();
        in.bits(64); // Two floats that only encoders use.
        return new Alphabet(lowest, lowest + counts.length - 1, rawBits, 1, entries(lowest, counts), null);
    }

    static Alphabet ofClass(int number, boolean trellis) {
        return CLASSES.computeIfAbsent(new Key(number, trellis), key -> compute(number, trellis));
    }

    private static Alphabet compute(int number, boolean trellis) {
        double v = StrictMath.pow(2, number / 4.0);
        double shrink = Math.sqrt((v - 0.25) / v);
        int rawBits = number > 36 ? (number - 36 + 7) / 8 : 0;
        double[] weights = new double[2 * ZERO];
        double cross = 0;
        double power = 0;
        for (int k = -ZERO; k < ZERO; k++) {
            if (rawBits > 0) {
                weights[k + ZERO] = g(2 * k + 1, v / StrictMath.pow(4, rawBits));
            } else if (trellis) {
                weights[k + ZERO] = g(2 * k + 0.5, v);
            } else {
                for (int p = 0; p < 16; p++) {
                    double x = 2 * k - 1 + (2 * p + 1) / 16.0;
                    double g = g(x, v - 0.25);
                    weights[k + ZERO] += g;
                    cross += g * x * 2 * k;
                    power += g * 4 * k * k;
                }
            }
        }
        return fromWeights(
                weights,
                rawBits,
                rawBits > 0 || trellis ? shrink : cross / power / shrink,
                number <= 25 ? Pairs.of(weights, trellis) : null);
    }

    public static double g(double x, double w) {
        return StrictMath.exp(-x * x / (2 * w));
    }

    private static Alphabet fromWeights(double[] weights, int rawBits, double gain, Pairs pairs) {
        Counts counts = counts(weights, STATES);
        return new Alphabet(
                counts.lowest,
                counts.lowest + counts.counts.length - 1,
                rawBits,
                gain,
                entries(counts.lowest, counts.counts),
                pairs);
    }

    /** Frequencies, from the lowest symbol on. */
    public record Counts(int lowest, int[] counts) {}

    public static Counts counts(double[] weights, int total) {
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        int first = -127;
        while (weights[first + ZERO] * total < sum) {
            first++;
        }
        int last = 126;
        while (weights[last + ZERO] * total < sum) {
            last--;
        }
        int lowest = Math.min(first - 1, 125);
        int highest = Math.max(last + 1, lowest + 2);
        double[] kept = new double[highest - lowest + 1];
        for (int k = -ZERO; k < ZERO; k++) {
            kept[Math.max(lowest, Math.min(highest, k)) - lowest] += weights[k + ZERO];
        }
        int[] counts = new int[kept.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (int) Math.max(1, Math.rint(kept[i] * total / sum));
        }
        return new Counts(lowest, settled(counts, total));
    }

    static int[] settled(int[] counts, int total) {
        while (Arrays.stream(counts).sum() != total) {
            int largest = 0;
            for (int i = 0; i < counts.length; i++) {
                if (counts[i] > counts[largest]) {
                    largest = i;
                }
            }
            counts[largest] += Integer.signum(total - Arrays.stream(counts).sum());
        }
        return counts;
    }

    static List<Entry> entries(int lowest, int[] counts) {
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < counts.length; i++) {
            int n = counts[i];
            for (int j = 0; j < n; j++) {
                int width = 0;
                while ((n + j) << width < STATES) {
                    width++;
                }
                entries.add(new Entry((2 * j + 1) * 2048 / n, lowest + i, width, ((n + j) << width) - STATES));
            }
        }
        Bytes.require(entries.size() == STATES, "counts that sum to 4,096");
        // The sort is stable, which leaves ties by symbol and then by occurrence.
        entries.sort(Comparator.comparingInt(Entry::place));
        return entries;
    }
}
