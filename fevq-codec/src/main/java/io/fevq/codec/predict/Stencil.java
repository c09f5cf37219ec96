package io.fevq.codec.predict;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The decoded neighbours from which a row is predicted, the most telling first. A <em>tap</em> lies so many planes, rows and places back. The number just before is no tap: it has whatever weight the others leave.
 */
record Stencil(int[][] taps) {
    /** How far back a signal's own samples count. */
    static final int MAX_LAG = 32;

    /** How far ahead a tap may look in an earlier row. */
    static final int MAX_LEAD = 2;

    private static final int[][] PLANE = {
        {0, 1, 0}, {0, 1, 1}, {0, 1, -1}, {0, 0, 2}, {0, 2, 0}, {0, 1, 2}, {0, 2, 1}, {0, 2, -1}, {0, 1, -2}, {0, 2, 2}
    };

    private static final int[][] SOLID = {
        {0, 1, 0},
        {1, 0, 0},
        {0, 1, 1},
        {1, 0, 1},
        {1, 1, 0},
        {1, 1, 1},
        {0, 1, -1},
        {1, 0, -1},
        {1, -1, 0},
        {0, 0, 2},
        {0, 2, 0},
        {2, 0, 0},
        {1, -1, -1},
        {1, -1, 1},
        {1, 1, -1}
    };

    private static final int[][] CHANNEL = {{0, 1, 0}, {0, 1, 1}, {0, 1, -1}, {0, 1, 2}, {0, 1, -2}};

    /** For a grid's first row, the other rows of its first plane, the first rows of other planes, and all the rest. */
    private static final Stencil[] GRID = {
        new Stencil(lags(2)),
        new Stencil(PLANE),
        new Stencil(Stream.of(PLANE).map(tap -> new int[] {tap[1], 0, tap[2]}).toArray(int[][]::new)),
        new Stencil(SOLID)
    };

    /** For a signal's first channel, and for the others. */
    private static final Stencil[] SIGNAL = {
        new Stencil(lags(MAX_LAG)),
        new Stencil(Stream.concat(Stream.of(CHANNEL), Stream.of(lags(MAX_LAG))).toArray(int[][]::new))
    };

    static final int GRID_KINDS = GRID.length;

    /** The most weights of any stencil: one for each tap, after one for the block's center. */
    static final int MAX_WEIGHTS = SIGNAL[1].taps.length + 1;

    private static int[][] lags(int most) {
        return IntStream.rangeClosed(2, most)
                .mapToObj(lag -> new int[] {0, 0, lag})
                .toArray(int[][]::new);
    }

    static int gridKind(int plane, int row) {
        return (plane > 0 ? 2 : 0) + (row > 0 ? 1 : 0);
    }

    static Stencil ofGrid(int kind) {
        return GRID[kind];
    }

    static Stencil ofSignal(int channel) {
        return SIGNAL[Math.min(channel, 1)];
    }

    boolean isInOwnRow(int tap) {
        return taps[tap][0] == 0 && taps[tap][1] == 0;
    }
}
