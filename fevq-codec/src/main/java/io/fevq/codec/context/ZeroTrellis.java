package io.fevq.codec.context;

import java.util.Arrays;

/**
 * Trellis-coded quantisation for values that are mostly zero. Even states offer the even levels, and odd states the odd ones and zero. An <em>index</em> counts a state's levels outwards from zero, and its parity picks the branch of Ungerboeck's code of eight states. For one thread.
 */
public final class ZeroTrellis {
    /** The search takes many small values to zero, so those left at the levels of size one lie this much further out. */
    public static final float FIRST_EXCESS = 0.125f;

    /** The state after each state and branch, four bits each. */
    private static final long NEXT = 0x4613570264317520L;

    /** The state before each state and branch. */
    private static final long BEFORE = 0x1537517326046240L;

    /** A path's branches ride in the low bits of its metric for this many steps. */
    private static final int CHUNK = 16;

    private static final int BRANCHES = (1 << CHUNK) - 1;

    /** Metrics count in this many parts of a squared step. */
    private static final float FINENESS = 128;

    /** A branch counts as no more than this above the best, so that a chunk's metrics fit their bits. */
    private static final int WORST = 1000;

    private int state;
    private int[] saved = new int[0];
    private final int[] metrics = new int[8];

    /** For each step of a chunk, the four branches' costs: even states' first, and the even index's first. */
    private final int[] branches = new int[4 * CHUNK];

    /** Starts a walk. */
    public void reset() {
        state = 0;
    }

    int parity() {
        return state & 1;
    }

    /** Takes a step, and returns the index's level. */
    long level(long index) {
        long level = 2 * index - (Long.signum(index) & -(state & 1));
        state = (int) (NEXT >>> 8 * state + 4 * ((int) index & 1)) & 7;
        return level;
    }

    /**
     * Finds the path of least squared error plus priced bits.
     *
     * @param contexts each value's context in even states, as expected from a guess at the levels
     * @param price the squared steps that a bit is worth
     * @param indices receives the path, and {@code levels} its levels
     */
    public void search(
            float[] values,
            float perStep,
            short[] contexts,
            int count,
            NumberEncoder rates,
            float price,
            long[] indices,
            long[] levels) {
        int chunks = (count + CHUNK - 1) / CHUNK;
        saved = saved.length < 8 * chunks ? new int[16 * chunks] : saved;
        Arrays.fill(metrics, 4 * WORST << CHUNK);
        metrics[0] = 0;
        for (int chunk = 0; chunk < chunks; chunk++) {
            int steps = Math.min(CHUNK, count - chunk * CHUNK);
            weigh(values, perStep, contexts, chunk * CHUNK, steps, rates, price * FINENESS);
            advance(steps);
            int least = Integer.MAX_VALUE;
            for (int s = 0; s < 8; s++) {
                least = Math.min(least, metrics[s] & ~BRANCHES);
            }
            for (int s = 0; s < 8; s++) {
                saved[8 * chunk + s] = metrics[s];
                metrics[s] = (metrics[s] & ~BRANCHES) - least;
            }
        }
        traceBack(count, indices);
        reset();
        for (int i = 0; i < count; i++) {
            int lower = (int) (Math.abs(values[i]) * perStep) + (state & 1) >> 1;
            long size = (long) lower + ((lower ^ (int) indices[i]) & 1);
            long sign = Float.floatToRawIntBits(values[i]) >> 31;
            indices[i] = (size ^ sign) - sign;
            levels[i] = level(indices[i]);
        }
    }

    /** Each state offers the two levels around a value, one on each branch. */
    private void weigh(
            float[] values, float perStep, short[] contexts, int from, int steps, NumberEncoder rates, float price) {
        for (int step = 0; step < steps; step++) {
            float size = Math.abs(values[from + step]) * perStep;
            int context = contexts[from + step] & -2;
            int even = (int) size >> 1;
            int odd = (int) size + 1 >> 1;
            int a = cost(size - 2 * even, price * rates.cost(context, even));
            int b = cost(size - (2 * even + 2), price * rates.cost(context, even + 1));
            int c = cost(size - Math.max(0, 2 * odd - 1), price * rates.cost(context + 1, odd));
            int d = cost(size - (2 * odd + 1), price * rates.cost(context + 1, odd + 1));
            int least = Math.min(Math.min(a, b), Math.min(c, d));
            branches[4 * step + (even & 1)] = Math.min(a - least, WORST) << CHUNK;
            branches[4 * step + 1 - (even & 1)] = Math.min(b - least, WORST) << CHUNK;
            branches[4 * step + 2 + (odd & 1)] = Math.min(c - least, WORST) << CHUNK;
            branches[4 * step + 3 - (odd & 1)] = Math.min(d - least, WORST) << CHUNK;
        }
    }

    private static int cost(float error, float bits) {
        return (int) (FINENESS * error * error + bits);
    }

    private void advance(int steps) {
        int m0 = metrics[0];
        int m1 = metrics[1];
        int m2 = metrics[2];
        int m3 = metrics[3];
        int m4 = metrics[4];
        int m5 = metrics[5];
        int m6 = metrics[6];
        int m7 = metrics[7];
        for (int step = 0; step < steps; step++) {
            int even = branches[4 * step];
            int evenCrossed = branches[4 * step + 1] + (1 << step);
            int odd = branches[4 * step + 2];
            int oddCrossed = branches[4 * step + 3] + (1 << step);
            int n0 = Math.min(m0 + even, m4 + evenCrossed);
            int n1 = Math.min(m2 + even, m6 + evenCrossed);
            int n2 = Math.min(m4 + even, m0 + evenCrossed);
            int n3 = Math.min(m6 + even, m2 + evenCrossed);
            m4 = Math.min(m3 + odd, m7 + oddCrossed);
            m6 = Math.min(m7 + odd, m3 + oddCrossed);
            m7 = Math.min(m5 + odd, m1 + oddCrossed);
            m5 = Math.min(m1 + odd, m5 + oddCrossed);
            m0 = n0;
            m1 = n1;
            m2 = n2;
            m3 = n3;
        }
        metrics[0] = m0;
        metrics[1] = m1;
        metrics[2] = m2;
        metrics[3] = m3;
        metrics[4] = m4;
        metrics[5] = m5;
        metrics[6] = m6;
        metrics[7] = m7;
    }

    /** Writes the best path's branches. */
    private void traceBack(int count, long[] taken) {
        int end = 0;
        for (int s = 1; s < 8; s++) {
            end = metrics[s] < metrics[end] ? s : end;
        }
        for (int i = count - 1; i >= 0; ) {
            int path = saved[i / CHUNK * 8 + end];
            for (int step = i % CHUNK; step >= 0; step--, i--) {
                int branch = path >> step & 1;
                taken[i] = branch;
                end = (int) (BEFORE >>> 8 * end + 4 * branch) & 7;
            }
        }
    }

    /** Adds one to the contexts that a path of indices meets in odd states. */
    public void markParities(long[] indices, short[] contexts, int count) {
        reset();
        for (int i = 0; i < count; i++) {
            contexts[i] = (short) (contexts[i] + parity());
            level(indices[i]);
        }
    }

    /** Gives the levels of a path of indices. */
    public void walk(long[] indices, long[] levels, int count) {
        reset();
        for (int i = 0; i < count; i++) {
            levels[i] = level(indices[i]);
        }
    }
}
