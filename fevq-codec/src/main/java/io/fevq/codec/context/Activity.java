package io.fevq.codec.context;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each number of a box its context, from the magnitudes before it. Every place keeps a running mean: that of its neighbours, moved towards its own magnitude. So the window falls off smoothly in all directions, for a few additions a number. For one thread.
 */
public final class Activity {
    /** Magnitudes are fixed-point numbers with this many fractional bits. */
    public static final int FRACTION_BITS = 10;

    /** Weights are in sixteenths. */
    public static final int WEIGHT_BITS = 4;

    private static final int ONE = 1 << WEIGHT_BITS;

    /** The expected magnitude of the first context, and of anything less. */
    private static final long LEAST = 8;

    /** A decoder's magnitudes are taken modulo this, so that sums cannot overflow whatever the bits say. */
    private static final long MOST = 1L << NumberEncoder.MAX_BITS + FRACTION_BITS;

    /** The running means, each row followed by a copy of its last. */
    private long[] means = new long[0];

    /** For the present row: the weighted means of the earlier rows, and what the prior adds. */
    private long[] earlier = new long[0];

    private int planes;
    private int rows;
    private int width;
    private int rate;
    private int trust;
    private int leftWeight;
    private long start;
    private long @Nullable [] prior;

    /**
     * Prepares for a box.
     *
     * @param rate how far a mean moves towards a magnitude, in sixteenths
     * @param start the mean before the first number
     */
    public void start(int planes, int rows, int width, int rate, long start) {
        this.planes = planes;
        this.rows = rows;
        this.width = width;
        this.rate = rate;
        this.start = start;
        trust = ONE;
        prior = null;
        means = means.length < planes * rows * (width + 1) ? new long[2 * planes * rows * (width + 1)] : means;
        earlier = earlier.length < width ? new long[width] : earlier;
    }

    /** Blends in magnitudes that were expected beforehand. The neighbours keep so many sixteenths of the weight. */
    public void expect(long[] magnitudes, int neighborWeight) {
        prior = magnitudes;
        trust = neighborWeight;
    }

    /** The context of an expected magnitude, in even states. */
    private static int context(long expected) {
        long bounded = expected | LEAST;
        int octave = 60 - Long.numberOfLeadingZeros(bounded);
        return octave << 3 | (int) (expected >>> octave) & (expected < LEAST ? 0 : 6);
    }

    /** Weighs the earlier rows for one row, and returns the mean that stands before its first number. */
    private long prepare(int plane, int row) {
        int at = (plane * rows + row) * (width + 1);
        int above = at - width - 1;
        int behind = at - rows * (width + 1);
        int beyond = row + 1 < rows ? behind + width + 1 : behind;
        if (row > 0 && plane > 0) {
            leftWeight = 4;
            for (int x = 0; x < width; x++) {
                earlier[x] = 3 * means[above + x]
                        + 2 * means[above + x + 1]
                        + 4 * means[behind + x]
                        + 3 * means[beyond + x + 1];
            }
        } else if (row > 0 || plane > 0) {
            int from = row > 0 ? above : behind;
            leftWeight = 7;
            for (int x = 0; x < width; x++) {
                earlier[x] = 5 * means[from + x] + 4 * means[from + x + 1];
            }
        } else {
            leftWeight = ONE;
            Arrays.fill(earlier, 0, width, 0);
        }
        return row > 0 ? means[above] : plane > 0 ? means[behind] : start;
    }

    /**
     * Finds the contexts of numbers that lie from an index on, and gives the skipped ones -1.
     *
     * @param halves whether the numbers are the trellis's levels, which count in halves
     */
    public void contexts(long[] numbers, int from, boolean @Nullable [] skip, boolean halves, short[] contexts) {
        int scale = FRACTION_BITS - (halves ? 1 : 0);
        long[] expected = prior;
        for (int line = 0, i = from; line < planes * rows; line++) {
            long mean = prepare(line / rows, line % rows);
            int at = line * (width + 1);
            for (int x = 0; x < width; x++, i++) {
                mean = leftWeight * mean + earlier[x] >> WEIGHT_BITS;
                if (skip != null && skip[i]) {
                    contexts[i] = -1;
                } else {
                    contexts[i] = (short) context(
                            expected == null ? mean : trust * mean + (ONE - trust) * expected[i - from] >> WEIGHT_BITS);
                    mean += rate * ((Math.abs(numbers[i]) << scale) - mean) >> WEIGHT_BITS;
                }
                means[at + x] = mean;
            }
            means[at + width] = mean;
        }
    }

    /**
     * Reads numbers into the places from an index on. With a walk they are the trellis's indices, and become its levels.
     */
    public void decode(
            NumberDecoder in, long[] numbers, int from, boolean @Nullable [] skip, @Nullable ZeroTrellis walk) {
        int scale = FRACTION_BITS - (walk != null ? 1 : 0);
        long[] expected = prior;
        for (int line = 0, i = from; line < planes * rows; line++) {
            long mean = prepare(line / rows, line % rows);
            int at = line * (width + 1);
            for (int x = 0; x < width; x++, i++) {
                mean = leftWeight * mean + earlier[x] >> WEIGHT_BITS;
                if (skip == null || !skip[i]) {
                    int context = context(
                            expected == null ? mean : trust * mean + (ONE - trust) * expected[i - from] >> WEIGHT_BITS);
                    long number = walk == null ? in.next(context) : walk.level(in.next(context + walk.parity()));
                    numbers[i] = number;
                    mean += rate * ((Math.abs(number) << scale & MOST - 1) - mean) >> WEIGHT_BITS;
                }
                means[at + x] = mean;
            }
            means[at + width] = mean;
        }
    }
}
