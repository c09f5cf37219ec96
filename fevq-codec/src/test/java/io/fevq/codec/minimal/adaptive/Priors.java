package io.fevq.codec.minimal.adaptive;

import java.util.Arrays;

/** The map of where a wavelet's earlier bands were loud. */
final class Priors {
    private final int inherited;
    private Volume box;
    private long[] map;

    Priors(Volume lowBand, int inherited) {
        this.inherited = inherited;
        box = lowBand;
        map = new long[box.size()];
    }

    /** Returns the prior of each place of a band with the given mean. */
    long[] of(Volume band, long mean) {
        long[] priors = new long[band.size()];
        long sum = Arrays.stream(map).sum();
        if (sum == 0) {
            Arrays.fill(priors, mean);
            return priors;
        }
        long factor = ((long) map.length << 37) / sum;
        for (int i = 0; i < priors.length; i++) {
            int[] at = band.coordinates(i);
            long around = 4 * near(at, 0, 0) + near(at, -1, 0) + near(at, 1, 0) + near(at, 0, -1) + near(at, 0, 1);
            long share = Math.min(around, (1L << 46) / Math.max(1, factor)) * factor >> 32;
            priors[i] = mean * (256L * (16 - inherited) + inherited * share) >> 12;
        }
        return priors;
    }

    void add(Volume band, long[] levels) {
        for (int i = 0; i < levels.length; i++) {
            int[] at = band.coordinates(i);
            map[box.index(at[0], at[1], at[2])] += 16 * Math.min(Math.abs(levels[i]), 1 << 20);
        }
    }

    /** Moves on to the next finer level, whose low halves are the finished level's corner. */
    void refine(Split finished) {
        long[] finer = new long[finished.corner().size()];
        for (int i = 0; i < finer.length; i++) {
            int[] at = finished.corner().coordinates(i);
            Arrays.setAll(at, axis -> finished.splits(axis) ? at[axis] / 2 : at[axis]);
            finer[i] = map[box.index(at[0], at[1], at[2])] >> 4;
        }
        box = finished.corner();
        map = finer;
    }

    private long near(int[] at, int down, int right) {
        int row = Math.max(0, Math.min(box.rows() - 1, at[1] + down));
        int place = Math.max(0, Math.min(box.places() - 1, at[2] + right));
        return map[box.index(at[0], row, place)];
    }
}
