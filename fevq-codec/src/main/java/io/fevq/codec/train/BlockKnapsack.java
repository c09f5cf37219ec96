package io.fevq.codec.train;

import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.values.ErrorSum;
import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Shares an array's bytes among its blocks: the paper's problem one level up. Each block takes one point of its {@link RateCurve}, and the linear program finds the least sum of errors. Consecutive blocks form one group once they are many, and then share a level; so memory does not grow with the array.
 */
final class BlockKnapsack {
    private static final int MAX_GROUPS = 1024;

    /** A group's options, as levels around the one at which all blocks together just fit. The outer ones are for curves that rounding to integers bends. */
    private static final double[] OPTIONS = {
        -200, -8, -6, -4, -3, -2, -1, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 1, 2, 3, 4, 200
    };

    private static final int BISECTIONS = 17;

    /** Integers whose error has this variance all round to themselves. */
    private static final double EXACT_LEVEL = -7;

    /** From this error variance up, rounding to integers adds a twelfth; below, it mends ever more values. */
    private static final double ROUNDING_KNEE = 0.15;

    /** Losses count as no more than two to this power of the level, so that they stay finite and comparable. */
    private static final int MAX_LOG_LOSS = 60;

    private final Region curves;
    private final long blocks;
    private final boolean integers;
    private final long perGroup;
    private final RateCurve curve = new RateCurve();
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16);

    private long live;
    private double top = Double.NEGATIVE_INFINITY;
    private double bottom = Double.POSITIVE_INFINITY;
    private long largest;

    /** The bytes for each value under which no block falls, unless it is exact with less. */
    private double floor;

    private double level;
    private int[] choices = new int[0];
    private long spent;
    private double loss;

    private interface Step {
        void take(long block) throws IOException;
    }

    BlockKnapsack(Region curves, long blocks, boolean integers) throws IOException {
        this.curves = curves;
        this.blocks = blocks;
        this.integers = integers;
        perGroup = (blocks + MAX_GROUPS - 1) / MAX_GROUPS;
        forEach(block -> {
            if (!curve.isSilent()) {
                live += curve.live();
                top = Math.max(top, curve.top());
                bottom = Math.min(bottom, curve.top() - RateCurve.DEPTH);
                largest = Math.max(largest, cap());
            }
        });
    }

    private void forEach(Step step) throws IOException {
        buffer.limit(0);
        for (long block = 0, at = 0; block < blocks; block++) {
            if (buffer.remaining() < RateCurve.MAX_BYTES) {
                buffer.compact();
                int count = (int) Math.min(buffer.remaining(), curves.size() - at);
                curves.read(at, buffer.array(), buffer.position(), count);
                buffer.position(buffer.position() + count).flip();
                at += count;
            }
            curve.read(buffer);
            step.take(block);
        }
    }

    /** The values of the blocks that have something to code. */
    long live() {
        return live;
    }

    /** No block gets more bytes. */
    long largest() {
        return largest;
    }

    private long cap() {
        double bits =
                integers && !curve.isSilent() ? Math.min(curve.mostBits(), curve.bits(EXACT_LEVEL)) : curve.mostBits();
        return (long) Math.min(Math.ceil(bits / Byte.SIZE), Entry.MAX_BLOCK_BYTES);
    }

    private long size(double at) {
        return Math.min(cap(), (long) Math.max(curve.bits(at) / Byte.SIZE, Math.ceil(floor * curve.live())));
    }

    /** The block's squared error in so many bytes, over two to the power of {@link #level}. */
    private double loss(long size, double at) {
        if (curve.isSilent()) {
            return 0;
        }
        double logError = curve.logError(
                Math.abs(curve.bits(at) / Byte.SIZE - (double) size) < 1
                        ? at
                        : curve.levelFor((double) Byte.SIZE * (double) size));
        if (integers) {
            double variance = Log2.pow(logError) / curve.live();
            double rounded = variance >= ROUNDING_KNEE
                    ? variance + 1 / 12.0
                    : (ROUNDING_KNEE + 1 / 12.0)
                            * Math.sqrt(variance / ROUNDING_KNEE)
                            * Log2.pow(Math.max(-MAX_LOG_LOSS, Log2.HALF_NAT / 4 * (1 / ROUNDING_KNEE - 1 / variance)));
            logError = Log2.of(rounded * curve.live());
        }
        return Log2.pow(Math.min(Math.max(logError - level, -MAX_LOG_LOSS), MAX_LOG_LOSS));
    }

    private long total(double at) throws IOException {
        long[] sum = {0};
        forEach(block -> sum[0] += size(at));
        return sum[0];
    }

    /** Solves for a sum of sizes, and returns whether the floors and the blocks' headers fit into it. */
    boolean solve(long bytes) throws IOException {
        floor = (double) bytes / (double) live / 2;
        if (live == 0 || total(top) > bytes) {
            return false;
        }
        double low = bottom;
        level = top;
        for (int round = 0; round < BISECTIONS && level - low > 0.02; round++) {
            double middle = (low + level) / 2;
            if (total(middle) > bytes) {
                low = middle;
            } else {
                level = middle;
            }
        }
        int[] sizes = new int[(int) ((blocks + perGroup - 1) / perGroup)];
        Arrays.fill(sizes, OPTIONS.length);
        long[] costs = new long[sizes.length * OPTIONS.length];
        double[] losses = new double[costs.length];
        forEach(block -> {
            long last = -1;
            double lastLoss = 0;
            for (int option = 0, at = (int) (block / perGroup) * OPTIONS.length;
                    option < OPTIONS.length;
                    option++, at++) {
                long size = size(level + OPTIONS[option]);
                lastLoss = size == last ? lastLoss : loss(size, level + OPTIONS[option]);
                last = size;
                costs[at] += size;
                losses[at] += lastLoss;
            }
        });
        choices = Solver.lp().solve(Problem.of(sizes, costs, losses), bytes).choices();
        spent = 0;
        loss = 0;
        for (int group = 0; group < choices.length; group++) {
            spent += costs[group * OPTIONS.length + choices[group]];
            loss += losses[group * OPTIONS.length + choices[group]];
        }
        return true;
    }

    /** How many decibels the solution has over blocks of one size. */
    double gainOver(int blockBytes, long lastBytes) throws IOException {
        double[] even = {0};
        forEach(block -> even[0] += loss(Math.min(cap(), block == blocks - 1 ? lastBytes : blockBytes), level));
        return ErrorSum.DECIBELS * (Log2.of(even[0]) - Log2.of(loss));
    }

    /** Gives the sizes of the solution. What it leaves of the bytes is spread over the values. */
    void addTo(BlockIndex.Builder sizes, long bytes) throws IOException {
        long[] left = {bytes - spent, live};
        forEach(block -> {
            long size = size(level + OPTIONS[choices[(int) (block / perGroup)]]);
            if (!curve.isSilent()) {
                long more = Math.min(cap() - size, (long) ((double) left[0] * curve.live() / (double) left[1]));
                size += Math.min(more, left[0]);
                left[0] -= Math.min(more, left[0]);
                left[1] -= curve.live();
            }
            sizes.add((int) size);
        });
    }
}
