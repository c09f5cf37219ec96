package io.fevq.codec.scan;

import io.fevq.codec.prefix.Heads;
import java.util.Arrays;

/**
 * A quick first look at the codes that have short heads, which rules out nearly all of them. It rounds the {@link Weights}
 * to minus one, zero or one, so that a word takes one bit count, and allows for the larger error. For one thread.
 */
final class Sieve {
    /** Words are counted in groups of this many, whose signs and masks stay in registers. Shorter prefixes are not worth a sieve. */
    static final int GROUP = 3;

    /** A code passes if its rough estimate plus this many deviations reaches the threshold. */
    private static final double HOPE = 3;

    /** Weights under this share of their root mean square count as zero, which is near the best for their distribution. */
    private static final double DEAD_ZONE = 0.7;

    private final Heads heads;
    private final int words;
    private final boolean unit;

    /** By word of each group: the signs, then which weights count. The last group ends with the prefix, and skips the words that the one before has. */
    private final long[] planes;

    private final double hopeful;
    private final double perDifference;
    private final Criterion criterion;
    private final int[] differences = new int[Tile.ROWS];

    /**
     * When a code is near enough. With p its product with the weights, e its energy and s its squared step, that is when
     * {@code p + base + perEnergy e + perStep s} is at least {@code perThreshold threshold + offset} times the root of
     * {@code length + lengthPerEnergy e + lengthPerStep s}.
     */
    record Criterion(
            double base,
            double perEnergy,
            double perStep,
            double perThreshold,
            double offset,
            double length,
            double lengthPerEnergy,
            double lengthPerStep) {}

    /** For the codes that are of length one, or for the others. */
    Sieve(Weights weights, Heads heads, boolean unit, Criterion criterion) {
        this.heads = heads;
        this.unit = unit;
        this.criterion = criterion;
        words = weights.words();
        int groups = (words + GROUP - 1) / GROUP;
        planes = new long[2 * GROUP * groups];
        double[] values = weights.values();
        double least = DEAD_ZONE * Math.sqrt(weights.energy() / values.length);
        double agreement = 0;
        int kept = 0;
        for (int bit = 0; bit < values.length; bit++) {
            int word = bit / Long.SIZE;
            int at = 2 * (word < GROUP * (groups - 1) ? word : word + GROUP * groups - words);
            int counts = Math.abs(values[bit]) > least ? 1 : 0;
            planes[at] |= ~Double.doubleToRawLongBits(values[bit]) >>> 63 << Weights.place(bit);
            planes[at + 1] |= (long) counts << Weights.place(bit);
            agreement += counts * Math.abs(values[bit]);
            kept += counts;
        }
        double gain = weights.gain(agreement);
        hopeful = gain * kept + HOPE * weights.deviation(gain * gain * kept);
        perDifference = 2 * gain;
    }

    /** Lists the places in a tile of the codes that it cannot rule out, and returns how many there are. */
    int sift(Tile tile, double threshold, int[] passed) {
        Arrays.fill(differences, 0);
        for (int word = 0; word < words; word += GROUP) {
            count(tile, 2 * word, Long.BYTES * Math.min(word, words - GROUP));
        }
        Criterion near = criterion;
        double needed = near.perThreshold * threshold + near.offset;
        int count = 0;
        for (int i = 0, at = tile.start + Long.BYTES * words; i < tile.count; i++, at += tile.stride) {
            long head = (long) Estimator.HEADS.get(tile.bytes, at);
            double step = heads.shortStep(head);
            double square = step * step;
            double energy = square * heads.shortEnergy(head);
            double product = step * heads.shortStretch(head) * (hopeful - perDifference * differences[i]);
            double length = near.length + near.lengthPerEnergy * energy + near.lengthPerStep * square;
            // A long head has NaN for its step, and so passes.
            boolean far =
                    product + near.base + near.perEnergy * energy + near.perStep * square < needed * Math.sqrt(length);
            if (!far || head < 0 != unit) {
                passed[count++] = i;
            }
        }
        return count;
    }

    private void count(Tile tile, int from, int offset) {
        long firstSigns = planes[from];
        long firstMask = planes[from + 1];
        long secondSigns = planes[from + 2];
        long secondMask = planes[from + 3];
        long thirdSigns = planes[from + 4];
        long thirdMask = planes[from + 5];
        byte[] codes = tile.bytes;
        int[] sums = differences;
        for (int row = 0, at = tile.start + offset, stride = tile.stride, count = tile.count;
                row < count;
                row++, at += stride) {
            sums[row] += Long.bitCount(((long) Probe.WORDS.get(codes, at + 2 * Long.BYTES) ^ thirdSigns) & thirdMask)
                    + Long.bitCount(((long) Probe.WORDS.get(codes, at + Long.BYTES) ^ secondSigns) & secondMask)
                    + Long.bitCount(((long) Probe.WORDS.get(codes, at) ^ firstSigns) & firstMask);
        }
    }
}
