package io.fevq.codec.predict;

import io.fevq.codec.kernel.Log2;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits weights by least squares. It takes as many taps, and as many bits for each, as pay for themselves. All neighbours count as their difference from the number just before. For one thread.
 */
final class WeightFitter {
    /** About how many of a grid's numbers are looked at. The noise of so few costs 0.01 bit a value. */
    private static final int SAMPLES = 1200;

    private static final int SIZE = Stencil.MAX_WEIGHTS + 1;

    /** Sums of products of the differences, the lower triangle by rows, with the number to predict last. Then their Cholesky factor. */
    private final double[] sums = new double[SIZE * SIZE];

    /** Samples enter the sums four at a time. */
    private final double[][] batch = new double[4][SIZE];

    private final double[] batchWeights = new double[batch.length];
    private int batched;
    private final int[] starts = new int[SIZE];
    private final double[] products = new double[SIZE * SIZE];
    private double[] samples = new double[0];
    private double mass;

    /** Fits the rows of one kind, from a sample in which busy places weigh less, since their residuals cost fewer bits for their size. */
    void fitGrid(PaddedGrid grid, int kind, boolean @Nullable [] skip, long step, Weights weights) {
        int[][] taps = Stencil.ofGrid(kind).taps();
        int last = taps.length + 1;
        Arrays.fill(sums, 0);
        mass = 0;
        int values = (kind >= 2 ? grid.planes - 1 : 1) * (kind % 2 == 1 ? grid.rows - 1 : 1) * grid.width;
        int stride = values / SAMPLES | 1;
        long[] numbers = grid.numbers;
        for (int line = 0, x = 0; line < grid.lines(); line++) {
            int plane = line / grid.rows;
            int row = line - plane * grid.rows;
            if (Stencil.gridKind(plane, row) != kind) {
                continue;
            }
            for (int tap = 0; x < grid.width && tap < taps.length; tap++) {
                starts[tap] = grid.start(plane, row, taps[tap]);
            }
            for (int at = grid.start(line); x < grid.width; x += stride) {
                if (x > 0 && (skip == null || !skip[line * grid.width + x] && !skip[line * grid.width + x - 1])) {
                    long before = numbers[at + x - 1];
                    double[] features = batch[batched];
                    features[0] = (double) -before;
                    for (int tap = 0; tap < taps.length; tap++) {
                        features[tap + 1] = (double) (numbers[starts[tap] + x] - before);
                    }
                    features[last] = (double) (numbers[at + x] - before);
                    addSample(features, last, (double) step);
                }
            }
            x -= grid.width;
        }
        addBatch(last);
        solve(last, step, values, weights);
    }

    private void addSample(double[] features, int last, double step) {
        double busy = last * step * step;
        for (int i = 1; i <= last; i++) {
            busy += features[i] * features[i];
        }
        batchWeights[batched] = 1 / busy;
        mass += batchWeights[batched];
        if (++batched == batch.length) {
            addBatch(last);
        }
    }

    private void addBatch(int last) {
        double[] a = batch[0];
        double[] b = batch[1];
        double[] c = batch[2];
        double[] d = batch[3];
        for (int i = 0; i <= last; i++) {
            double first = batchWeights[0] * a[i];
            double second = batchWeights[1] * b[i];
            double third = batchWeights[2] * c[i];
            double fourth = batchWeights[3] * d[i];
            for (int j = 0; j <= i; j++) {
                sums[i * SIZE + j] += first * a[j] + second * b[j] + (third * c[j] + fourth * d[j]);
            }
        }
        Arrays.fill(batchWeights, 0);
        batched = 0;
    }

    /** Fits a stretch of a signal's channel. The products of two lags follow from those of the lags before, so it takes one pass for each tap. */
    void fitSignal(PaddedGrid grid, int channel, int from, int to, long step, Weights weights) {
        Stencil stencil = Stencil.ofSignal(channel);
        int[][] taps = stencil.taps();
        int margin = Stencil.MAX_LAG + Stencil.MAX_LEAD;
        int span = to - from + margin;
        samples = samples.length < 2 * span ? new double[2 * span] : samples;
        for (int i = 0; i < span; i++) {
            samples[i] = (double) grid.numbers[grid.start(channel) + from - Stencil.MAX_LAG + i];
            samples[span + i] =
                    (double) grid.numbers[grid.start(Math.max(0, channel - 1)) + from - Stencil.MAX_LAG + i];
        }
        // The series are the sample itself, its lags from one up, and the other channel's taps.
        int others = taps.length - (Stencil.MAX_LAG - 1);
        for (int i = 0; i <= Stencil.MAX_LAG + others; i++) {
            starts[i] = i <= Stencil.MAX_LAG
                    ? Stencil.MAX_LAG - i
                    : span + Stencil.MAX_LAG - taps[i - Stencil.MAX_LAG - 1][2];
            for (int j = 0; j <= i; j++) {
                products[i * SIZE + j] =
                        j > 0 && i <= Stencil.MAX_LAG ? shifted(i, j, to - from) : dot(starts[i], starts[j], to - from);
                products[j * SIZE + i] = products[i * SIZE + j];
            }
        }
        int last = taps.length + 1;
        for (int i = 0; i <= last; i++) {
            for (int j = 0; j <= i; j++) {
                int a = seriesOf(i, last, others);
                int b = seriesOf(j, last, others);
                sums[i * SIZE + j] = product(a, b) - product(a, 1) - product(b, 1) + product(1, 1);
            }
        }
        mass = to - from;
        solve(last, step, to - from, weights);
    }

    /** Which series a weight is for; the center's is none. */
    private static int seriesOf(int weight, int last, int others) {
        return weight == 0
                ? -1
                : weight == last ? 0 : weight <= others ? Stencil.MAX_LAG + weight : weight - others + 1;
    }

    private double product(int a, int b) {
        return a < 0 || b < 0 ? 0 : products[a * SIZE + b];
    }

    private double shifted(int i, int j, int length) {
        return products[(i - 1) * SIZE + j - 1]
                + samples[starts[i]] * samples[starts[j]]
                - samples[starts[i] + length] * samples[starts[j] + length];
    }

    private double dot(int a, int b, int length) {
        double even = 0;
        double odd = length % 2 == 0 ? 0 : samples[a + length - 1] * samples[b + length - 1];
        for (int i = 0; i < length - 1; i += 2) {
            even += samples[a + i] * samples[b + i];
            odd += samples[a + i + 1] * samples[b + i + 1];
        }
        return even + odd;
    }

    private void solve(int last, long step, int values, Weights weights) {
        // Decoded neighbours are off by up to half a step, and each difference has the error of the number before in it
        // too.
        double noise = mass * ((double) step * (double) step - 1) / 12;
        for (int i = 0; i <= last; i++) {
            for (int j = 0; j <= i; j++) {
                sums[i * SIZE + j] += i == j && i > 0 && i < last ? 2 * noise : noise;
            }
        }
        double left = sums[last * SIZE + last];
        double floor = mass * (double) step * (double) step / 16 + left * 0x1p-50 + Double.MIN_NORMAL;
        factor(last);
        double least = values * Log2.of(left + floor) / 2;
        double kept = left;
        double lengths = 0;
        double keptLengths = 0;
        weights.count = 0;
        for (int i = 0; i < last; i++) {
            left = Math.max(0, left - sums[last * SIZE + i] * sums[last * SIZE + i]);
            lengths += i == 0 ? 0 : sums[i * SIZE + i] * sums[i * SIZE + i];
            double bits = values * Log2.of(left + floor) / 2 + (i + 1) * (2 + Log2.of(values) / 2);
            if (bits < least) {
                least = bits;
                kept = left;
                keptLengths = lengths;
                weights.count = i + 1;
            }
        }
        // One more bit in each weight must save as many in the residuals.
        double coarseness =
                (keptLengths + sums[0] * sums[0] / 16) * values / (12 * (kept + floor) * Math.max(1, weights.count));
        weights.precision = weights.count == 0
                ? 0
                : (int) Math.min(Math.max(Math.rint(Log2.of(coarseness) / 2), 2), Weights.MAX_PRECISION);
        round(last, weights);
    }

    /** Cholesky's factor in place. A tap that tells nothing new gets a column of zeros. */
    private void factor(int last) {
        for (int i = 0; i <= last; i++) {
            double own = sums[i * SIZE + i];
            for (int j = 0; j <= i; j++) {
                double sum = sums[i * SIZE + j];
                for (int k = 0; k < j; k++) {
                    sum -= sums[i * SIZE + k] * sums[j * SIZE + k];
                }
                double pivot = sums[j * SIZE + j];
                sums[i * SIZE + j] = i == j ? (sum > own * 0x1p-44 ? Math.sqrt(sum) : 0) : pivot == 0 ? 0 : sum / pivot;
            }
        }
    }

    /** Solves from the last weight back, so that each makes up for the rounding of those after it. */
    private void round(int last, Weights weights) {
        double one = 1 << weights.precision;
        for (int i = weights.count - 1; i >= 0; i--) {
            double sum = sums[last * SIZE + i] * one;
            for (int j = i + 1; j < weights.count; j++) {
                sum -= sums[j * SIZE + i] * (double) weights.values[j];
            }
            double weight = sums[i * SIZE + i] == 0 ? 0 : Math.rint(sum / sums[i * SIZE + i]);
            weights.values[i] = (long) Math.min(Math.max(weight, -Weights.MAX_SIZE * one), Weights.MAX_SIZE * one);
        }
    }
}
