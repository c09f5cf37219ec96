package io.fevq.codec.search;

import java.util.Arrays;

/** A block's coefficients as consecutive runs, each of one variance. Reused from block to block. */
public final class Runs {
    /** How far a run's level may lie from zero. */
    public static final int MAX_LEVEL = 1000;

    private int[] ends = new int[32];
    private int[] levels = new int[32];
    private double[] energies = new double[32];
    private int count;

    public void clear() {
        count = 0;
    }

    /**
     * Appends a run.
     *
     * @param level its standard deviation in eighths of an octave, up to an offset common to the block
     * @param energy its sum of squares, which only the encoder knows
     */
    public void add(int length, int level, double energy) {
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, 2 * count);
            levels = Arrays.copyOf(levels, 2 * count);
            energies = Arrays.copyOf(energies, 2 * count);
        }
        ends[count] = start(count) + length;
        levels[count] = level;
        energies[count++] = energy;
    }

    public int count() {
        return count;
    }

    /** The number of coefficients in all runs. */
    public int values() {
        return start(count);
    }

    public int start(int run) {
        return run == 0 ? 0 : ends[run - 1];
    }

    public int length(int run) {
        return ends[run] - start(run);
    }

    public int level(int run) {
        return levels[run];
    }

    public void setLevel(int run, int level) {
        levels[run] = level;
    }

    public double energy(int run) {
        return energies[run];
    }

    public double variance(int run) {
        return energies[run] / length(run);
    }

    public int topLevel() {
        int top = -MAX_LEVEL;
        for (int run = 0; run < count; run++) {
            top = Math.max(top, levels[run]);
        }
        return top;
    }
}
