package io.fevq.shaping;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** One alphabet in training: its points, and how many training points fell to each and where. */
final class AlphabetTrainer {
    private static final int SCALAR_ROUNDS = 3000;
    private static final int VECTOR_ROUNDS = 40;
    private static final int VECTOR_POINTS = 40_000;

    private final int dimension;
    private final boolean symmetric;
    private final double[] levels;
    private final double[] counts;

    /** The points' offsets from their level, summed; unlike the points' own sums these survive a large mean. */
    private final double[] drifts;

    /** The Lloyd-Max quantiser of the points, with its cells filled. */
    AlphabetTrainer(double[] points, int size, int dimension, boolean maySymmetrize) {
        this.dimension = dimension;
        levels = new double[size * dimension];
        counts = new double[size];
        drifts = new double[levels.length];
        if (dimension == 1) {
            double[] sorted = points.clone();
            Arrays.sort(sorted);
            symmetric = maySymmetrize && isSymmetric(sorted);
            fitScalar(sorted);
        } else {
            symmetric = false;
            fitVectors(points);
        }
    }

    /** Whether opposite quantiles agree as well as sampling lets them. */
    private static boolean isSymmetric(double[] sorted) {
        int last = sorted.length - 1;
        double tolerance = (sorted[last - last / 6] - sorted[last / 6]) * (0.005 + 8 / Math.sqrt(sorted.length));
        return IntStream.of(20, 10, 4, 2)
                .allMatch(part -> Math.abs(sorted[last / part] + sorted[last - last / part]) < tolerance);
    }

    private void fitScalar(double[] sorted) {
        double middle = sorted[sorted.length / 2];
        double[] sums = new double[sorted.length + 1];
        for (int i = 0; i < sorted.length; i++) {
            sums[i + 1] = sums[i] + (sorted[i] - middle);
        }
        double[] distinct = IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .mapToDouble(i -> sorted[i])
                .toArray();
        Arrays.setAll(levels, k -> distinct[(int) ((k + 0.5) / levels.length * distinct.length)]);
        for (int round = 0; round < SCALAR_ROUNDS; round++) {
            for (int k = 0, from = 0; k < levels.length; k++) {
                int to = k + 1 == levels.length
                        ? sorted.length
                        : Math.max(from, below(sorted, levels[k] / 2 + levels[k + 1] / 2));
                counts[k] = to - from;
                drifts[k] = sums[to] - sums[from] - counts[k] * (levels[k] - middle);
                from = to;
            }
            recenter();
        }
    }

    private static int below(double[] sorted, double threshold) {
        int at = Arrays.binarySearch(sorted, threshold);
        return at < 0 ? -at - 1 : at;
    }

    private void fitVectors(double[] points) {
        int count = points.length / dimension;
        for (int k = 0; k < counts.length; k++) {
            System.arraycopy(
                    points, (int) ((long) k * count / counts.length) * dimension, levels, k * dimension, dimension);
        }
        int stride = (1 + count / VECTOR_POINTS) * dimension;
        for (int round = 0; round < VECTOR_ROUNDS; round++) {
            clear();
            for (int at = 0; at < points.length; at += stride) {
                add(nearest(points, at), points, at);
            }
            recenter();
        }
    }

    private int nearest(double[] points, int at) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < counts.length; k++) {
            double distance = 0;
            for (int axis = 0; axis < dimension; axis++) {
                double error = points[at + axis] - levels[k * dimension + axis];
                distance += error * error;
            }
            if (distance < least) {
                least = distance;
                best = k;
            }
        }
        return best;
    }

    /** The distance between the outermost coordinates. */
    double span() {
        DoubleSummaryStatistics range = Arrays.stream(levels).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Spreads the levels about their mean until they have the given span, and fills the cells again. */
    void spreadTo(double wanted, double[] points) {
        double factor = span() > 0 ? wanted / span() : 1;
        for (int axis = 0; axis < dimension; axis++) {
            double mean = 0;
            for (int at = axis; at < levels.length; at += dimension) {
                mean += levels[at] / counts.length;
            }
            for (int at = axis; at < levels.length; at += dimension) {
                levels[at] = mean + factor * (levels[at] - mean);
            }
        }
        clear();
        for (int at = 0; at < points.length; at += dimension) {
            add(nearest(points, at), points, at);
        }
        recenter();
    }

    void clear() {
        Arrays.fill(counts, 0);
        Arrays.fill(drifts, 0);
    }

    void add(int symbol, double[] points, int at) {
        counts[symbol]++;
        for (int axis = 0; axis < dimension; axis++) {
            drifts[symbol * dimension + axis] += points[at + axis] - levels[symbol * dimension + axis];
        }
    }

    /** Moves each level to the mean of its cell, or of its own and the opposite one. */
    void recenter() {
        for (int at = 0; at < levels.length; at++) {
            levels[at] += drifts[at] / Math.max(1, counts[at / dimension]);
        }
        for (int low = 0, high = levels.length - 1; symmetric && low <= high; low++, high--) {
            double both = counts[low] + counts[high];
            double weight = both == 0 ? 0.5 : counts[high] / both;
            double size = low == high ? 0 : Math.abs(weight * levels[high] - (1 - weight) * levels[low]);
            levels[low] = 0 - size;
            levels[high] = size;
            counts[low] = both / 2;
            counts[high] = both / 2;
        }
    }

    double[] levels() {
        return levels.clone();
    }

    /** Each symbol's self-information, in bits. */
    double[] information() {
        double total = Arrays.stream(counts).sum();
        double[] bits = Arrays.stream(counts)
                .map(count -> Bits.log2(total / (count + 0.5)))
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(bits).summaryStatistics();
        if (range.getMax() - range.getMin() < 0.1) {
            // Equal costs shape nothing, so the outer levels of a flat source are made the dear ones.
            double middle = (bits.length - 1) / 2.0;
            Arrays.setAll(bits, k -> (k - middle) * (k - middle) / (middle * middle));
        }
        return bits;
    }
}
