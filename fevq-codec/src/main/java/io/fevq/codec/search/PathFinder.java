package io.fevq.codec.search;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.ScalarTrellis;
import io.fevq.codec.kernel.Survivors;
import io.fevq.codec.kernel.Trellis;
import java.util.Arrays;

/** Targets to symbols, and symbols to levels, by the trellis or the scalar quantiser. */
final class PathFinder {
    /** From this many symbols on, lanes and four entropy states pay for the bits they cost to start. */
    private static final int LONG_SEQUENCE = 4096;

    /** The trellis restarts after this many symbols, which bounds the search's memory. */
    private static final int SECTION = 16384;

    final int[] targets;

    private final Trellis trellis;
    private final Kernels kernels;
    private final Survivors survivors = new Survivors();

    PathFinder(Trellis trellis, Kernels kernels, int capacity) {
        this.trellis = trellis;
        this.kernels = kernels;
        targets = newSymbols(capacity);
    }

    /** An array with room to fill the last row of lanes. */
    static int[] newSymbols(int capacity) {
        return new int[capacity + Kernels.LANES];
    }

    static boolean isLong(int count) {
        return count >= LONG_SEQUENCE;
    }

    /** Finds the symbols for the first {@code count} {@link #targets}. */
    void find(int[] symbols, int count) {
        if (trellis.isScalar()) {
            kernels.nearest(targets, symbols, count);
        } else if (isLong(count)) {
            Arrays.fill(targets, count, count + Kernels.LANES, 0);
            for (int from = 0; from < count; from += SECTION) {
                kernels.search(trellis, targets, symbols, from, steps(from, count), survivors);
            }
        } else {
            ScalarTrellis.search(trellis, targets, symbols, 0, 1, count, survivors);
        }
    }

    /** Turns symbols into the levels that {@link #scale} takes. */
    void walk(int[] symbols, int count) {
        if (trellis.isScalar()) {
            return;
        }
        if (isLong(count)) {
            for (int from = 0; from < count; from += SECTION) {
                kernels.walk(trellis, symbols, from, steps(from, count));
            }
        } else {
            ScalarTrellis.walk(trellis, symbols, 0, 1, count);
        }
    }

    /** Writes some levels, times a gain. */
    void scale(int[] levels, int from, float[] out, int to, int count, float gain) {
        kernels.widen(
                levels, from, out, to, count, trellis.isScalar() ? 0 : -0.5f, trellis.isScalar() ? 2 * gain : gain);
    }

    private static int steps(int from, int count) {
        return (Math.min(SECTION, count - from) + Kernels.LANES - 1) / Kernels.LANES;
    }
}
