package io.fevq.shaping;

import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * A shaped set whose symbols are points, and the search for the member nearest a block. Where levels and costs mirror
 * each other about zero, only those of the input's sign are candidates, as in the paper.
 */
final class Codebook {
    /** Beyond this many spans from the levels, a value's distance would swamp those of the rest of its block. */
    private static final double FAR = 1e5;

    final ShapedSet set;
    final int dimension;

    /** By position: the coordinates of each symbol in turn. */
    final double[][] levels;

    private final boolean folded;
    private final ShapedSet searched;
    private final int candidates;
    private final double lowest;
    private final double highest;
    private final double perSpan;

    Codebook(ShapedSet set, double[][] levels, int dimension) {
        this.set = set;
        this.levels = levels;
        this.dimension = dimension;
        folded = dimension == 1
                && IntStream.range(0, levels.length)
                        .allMatch(position -> mirrors(levels[position], set.costs(position)));
        int[][] costs = new int[levels.length][];
        Arrays.setAll(
                costs,
                position ->
                        Arrays.copyOfRange(set.costs(position), first(position), levels[position].length / dimension));
        searched = ShapedSet.of(costs, set.budget());
        candidates = Arrays.stream(costs).mapToInt(row -> row.length).sum();
        DoubleSummaryStatistics range =
                Arrays.stream(levels).flatMapToDouble(Arrays::stream).summaryStatistics();
        double span = Math.max(range.getMax() - range.getMin(), Double.MIN_NORMAL);
        lowest = range.getMin() - FAR * span;
        highest = range.getMax() + FAR * span;
        perSpan = Math.scalb(1.0, -Math.getExponent(span));
    }

    private static boolean mirrors(double[] levels, int[] costs) {
        int last = levels.length - 1;
        return IntStream.rangeClosed(0, last / 2)
                .allMatch(k -> levels[k] <= 0 && levels[k] == -levels[last - k] && costs[k] == costs[last - k]);
    }

    private int first(int position) {
        return folded ? levels[position].length / 2 : 0;
    }

    int values() {
        return levels.length * dimension;
    }

    /** Finds the symbols for the block that starts at the offset. */
    Solution search(double[] values, int offset, Solver solver, int[] symbols) {
        double[] distances = new double[candidates];
        for (int position = 0, next = 0; position < levels.length; position++) {
            double[] points = levels[position];
            int start = next;
            for (int axis = 0; axis < dimension; axis++) {
                double value = values[offset + position * dimension + axis];
                if (Double.isNaN(value)) {
                    throw new IllegalArgumentException("value " + (offset + position * dimension + axis) + " is NaN");
                }
                value = value < lowest ? lowest : value > highest ? highest : value;
                value = folded ? Math.abs(value) : value;
                next = start;
                for (int at = first(position) * dimension + axis; at < points.length; at += dimension) {
                    double error = (value - points[at]) * perSpan;
                    distances[next++] += error * error;
                }
            }
        }
        Solution solution = searched.nearest(distances, solver);
        for (int position = 0; position < symbols.length; position++) {
            int symbol = first(position) + solution.choice(position);
            symbols[position] = folded && values[offset + position] < 0 ? levels[position].length - 1 - symbol : symbol;
        }
        return solution;
    }

    void reconstruct(int[] symbols, double[] values, int offset) {
        for (int position = 0, at = offset; position < symbols.length; position++) {
            for (int axis = 0; axis < dimension; axis++) {
                values[at++] = levels[position][symbols[position] * dimension + axis];
            }
        }
    }
}
