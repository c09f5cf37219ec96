package io.fevq.shaping;

import io.fevq.knapsack.Counts;
import io.fevq.knapsack.Solver;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A quantiser's error on some values, and what its search did. Immutable. */
public final class Evaluation {
    private static final Counts.Kind[] KINDS = Counts.Kind.values();

    private final int blockValues;
    private final double snrDb;

    /** By kind, then block. */
    private final long[][] counts;

    Evaluation(Codebook codebook, double[] values, Solver solver) {
        blockValues = codebook.values();
        int blocks = values.length / blockValues;
        if (blocks == 0) {
            throw new IllegalArgumentException(
                    "there are " + values.length + " values, and a block has " + blockValues);
        }
        counts = new long[KINDS.length][blocks];
        double[] decoded = new double[blocks * blockValues];
        IntStream.range(0, blocks).parallel().forEach(block -> {
            int[] symbols = new int[codebook.set.length()];
            codebook.search(values, block * blockValues, solver, symbols)
                    .counts()
                    .ifPresent(counted -> {
                        for (Counts.Kind kind : KINDS) {
                            counts[kind.ordinal()][block] = counted.get(kind);
                        }
                    });
            codebook.reconstruct(symbols, decoded, block * blockValues);
        });
        double scale = Math.scalb(
                1.0,
                -Math.getExponent(Arrays.stream(values, 0, decoded.length)
                        .map(Math::abs)
                        .max()
                        .orElseThrow()));
        double signal = 0;
        double noise = 0;
        for (int i = 0; i < decoded.length; i++) {
            double value = values[i] * scale;
            double error = value - decoded[i] * scale;
            signal += value * value;
            noise += error * error;
        }
        snrDb = 10 * Math.log10(signal / noise);
    }

    /** Returns the number of blocks quantised. */
    public int blocks() {
        return counts[0].length;
    }

    /** Returns the signal-to-noise ratio. */
    public double snrDb() {
        return snrDb;
    }

    /** Returns a count for each block; all are zero unless the solver was counting. */
    public long[] perBlock(Counts.Kind kind) {
        return counts[kind.ordinal()].clone();
    }

    /** Returns a count per value, averaged over the blocks. */
    public double mean(Counts.Kind kind) {
        return Arrays.stream(counts[kind.ordinal()]).average().orElseThrow() / blockValues;
    }

    /** Returns a count per value in the block where it was highest. */
    public double peak(Counts.Kind kind) {
        return (double) Arrays.stream(counts[kind.ordinal()]).max().orElseThrow() / blockValues;
    }

    @Override
    public String toString() {
        return "Evaluation[" + blocks() + " blocks, SNR " + (float) snrDb + " dB]";
    }
}
