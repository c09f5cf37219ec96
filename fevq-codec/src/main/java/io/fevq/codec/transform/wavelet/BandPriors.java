package io.fevq.codec.transform.wavelet;

import io.fevq.codec.context.Activity;
import java.util.Arrays;

/** Where the bands so far were busy, and so where the next one will be. Edges and rough ground show at the same place in every band. For one thread. */
final class BandPriors {
    /** A level's map starts as the coarser one's, shifted right by this much, since coarser coefficients are larger and less to the point. */
    private static final int FADE = 4;

    /** The map holds magnitudes with this many fractional bits, each at most {@link #MOST}. */
    private static final int FRACTION_BITS = 4;

    private static final long MOST = 1 << 20;

    /** A place's share of the mean counts in 256ths, and as no more than 64 times it. */
    private static final int SHARE_BITS = 8;

    private static final long MOST_SHARE = 64 << SHARE_BITS;

    private final Bands bands;
    private final int inherited;
    final long[] prior;

    /** The sum of the magnitudes at each place of the present level's low band. */
    private int[] map;

    private int[] spare;
    private int level;
    private long total;

    BandPriors(Bands bands, int inherited, int capacity) {
        this.bands = bands;
        this.inherited = inherited;
        prior = new long[capacity];
        map = new int[capacity];
        spare = new int[capacity];
    }

    void start() {
        level = bands.levels - 1;
        total = 0;
        int[] extents = bands.corners[bands.levels];
        Arrays.fill(map, 0, extents[0] * extents[1] * extents[2], 0);
    }

    /** Fills {@link #prior} for a band of the given mean magnitude. */
    void expect(Bands.Band band, long mean) {
        while (level > band.level) {
            refine();
        }
        if (total == 0) {
            Arrays.fill(prior, 0, band.values(), mean);
            return;
        }
        int[] extents = bands.corners[level + 1];
        int width = extents[2];
        // The window's weights sum to eight.
        long perSum = ((long) extents[0] * extents[1] * width << 32 + SHARE_BITS - 3) / total;
        long mostSum = (MOST_SHARE << 32) / Math.max(1, perSum);
        long flat = (long) ((1 << Activity.WEIGHT_BITS) - inherited) << SHARE_BITS;
        for (int line = 0, i = 0; line < band.extents[0] * band.extents[1]; line++) {
            int row = line % band.extents[1];
            int at = (line / band.extents[1] * extents[1] + row) * width;
            int above = row > 0 ? at - width : at;
            int below = row + 1 < extents[1] ? at + width : at;
            for (int x = 0; x < band.extents[2]; x++) {
                long sum = 4L * map[at + x]
                        + map[above + x]
                        + map[below + x]
                        + map[at + Math.max(0, x - 1)]
                        + map[at + Math.min(width - 1, x + 1)];
                long share = Math.min(sum, mostSum) * perSum >> 32;
                prior[i++] = mean * (flat + inherited * share) >> SHARE_BITS + Activity.WEIGHT_BITS;
            }
        }
    }

    /** Adds a band other than the low one, whose levels lie from an index on. */
    void learn(Bands.Band band, long[] levels, int from) {
        int[] extents = bands.corners[level + 1];
        long added = 0;
        for (int line = 0, i = from; line < band.extents[0] * band.extents[1]; line++) {
            int at = (line / band.extents[1] * extents[1] + line % band.extents[1]) * extents[2];
            for (int x = 0; x < band.extents[2]; x++) {
                int magnitude = (int) Math.min(Math.abs(levels[i++]), MOST) << FRACTION_BITS;
                map[at + x] += magnitude;
                added += magnitude;
            }
        }
        total += added;
    }

    /** Moves to the next finer level. */
    private void refine() {
        int[] from = bands.corners[level + 1];
        int[] to = bands.corners[level];
        int planeShift = from[0] < to[0] ? 1 : 0;
        int rowShift = from[1] < to[1] ? 1 : 0;
        int shift = from[2] < to[2] ? 1 : 0;
        total = 0;
        for (int line = 0, i = 0; line < to[0] * to[1]; line++) {
            int at = ((line / to[1] >> planeShift) * from[1] + (line % to[1] >> rowShift)) * from[2];
            for (int x = 0; x < to[2]; x++, i++) {
                spare[i] = map[at + (x >> shift)] >> FADE;
                total += spare[i];
            }
        }
        int[] done = map;
        map = spare;
        spare = done;
        level--;
    }
}
