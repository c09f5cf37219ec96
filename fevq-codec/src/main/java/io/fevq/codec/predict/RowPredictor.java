package io.fevq.codec.predict;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Goes along a stretch of a row, predicting each number from those before it. The encoder and the decoder take the same steps. For one thread. */
final class RowPredictor {
    private final PaddedGrid grid;
    private final long step;
    private final double perStep;

    /** What the earlier rows add to each prediction. */
    private long[] earlier = new long[0];

    /** The weights of the row's own numbers, by lag. */
    private final long[] own = new long[Stencil.MAX_LAG + 1];

    private final long[] factors = new long[Stencil.MAX_WEIGHTS + 3];
    private final int[] starts = new int[factors.length];
    private int lags;
    private long low;
    private long high;

    RowPredictor(PaddedGrid grid, long step) {
        this.grid = grid;
        this.step = step;
        perStep = 1.0 / (double) step;
    }

    /** Predictions are held within the block's range. */
    void limit(long least, long most) {
        low = least;
        high = most;
    }

    private void prepare(int line, int from, int to, Stencil stencil, Weights weights) {
        earlier = earlier.length < grid.width ? new long[grid.width] : earlier;
        Arrays.fill(earlier, from, to, 1L << weights.precision >> 1);
        own[1] = (1L << weights.precision) - (weights.count > 0 ? weights.values[0] : 0);
        own[2] = 0;
        lags = 2;
        int others = 0;
        int plane = line / grid.rows;
        int row = line - plane * grid.rows;
        for (int tap = 0; tap < weights.count - 1; tap++) {
            own[1] -= weights.values[tap + 1];
            if (stencil.isInOwnRow(tap)) {
                lags = stencil.taps()[tap][2];
                own[lags] = weights.values[tap + 1];
            } else {
                factors[others] = weights.values[tap + 1];
                starts[others++] = grid.start(plane, row, stencil.taps()[tap]);
            }
        }
        Arrays.fill(factors, others, others + 3, 0);
        Arrays.fill(starts, others, others + 3, 0);
        for (int tap = 0; tap < others; tap += 3) {
            addThree(tap, from, to);
        }
    }

    private void addThree(int tap, int from, int to) {
        long[] numbers = grid.numbers;
        long[] sums = earlier;
        long a = factors[tap];
        long b = factors[tap + 1];
        long c = factors[tap + 2];
        int first = starts[tap];
        int second = starts[tap + 1];
        int third = starts[tap + 2];
        for (int x = from; x < to; x++) {
            sums[x] += a * numbers[first + x] + b * numbers[second + x] + c * numbers[third + x];
        }
    }

    /**
     * Decodes the stretch into the grid. An encoder has the true numbers there, and gets the residuals. A skipped number repeats the one before.
     */
    void run(
            int line,
            int from,
            int to,
            Stencil stencil,
            Weights weights,
            long[] residuals,
            boolean @Nullable [] skip,
            boolean encoding) {
        prepare(line, from, to, stencil, weights);
        long[] numbers = grid.numbers;
        int at = grid.start(line);
        int index = line * grid.width;
        int precision = weights.precision;
        long first = own[1];
        long second = own[2];
        long before = numbers[at + from - 1];
        for (int x = from; x < to; x++) {
            if (skip == null || !skip[index + x]) {
                long sum = earlier[x] + second * numbers[at + x - 2] + (lags > 2 ? further(numbers, at + x) : 0);
                long predicted = Math.min(Math.max(sum + first * before >> precision, low), high);
                if (encoding) {
                    // The step is odd, so no quotient is near a tie.
                    residuals[index + x] = step == 1
                            ? numbers[at + x] - predicted
                            : (long) Math.rint((double) (numbers[at + x] - predicted) * perStep);
                }
                before = predicted + step * residuals[index + x];
            }
            numbers[at + x] = before;
        }
    }

    private long further(long[] numbers, int at) {
        long sum = 0;
        for (int lag = 3; lag <= lags; lag++) {
            sum += own[lag] * numbers[at - lag];
        }
        return sum;
    }
}
