package io.fevq.bench;

import io.fevq.knapsack.Solver;
import io.fevq.shaping.ShapedSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The quantiser's search by {@code lp} and by {@code simplex}, for eight levels at about 2.5 bits, given the distances. */
final class NearestSuite extends Suite {
    /** The positive half of a Gaussian design; the search only looks at levels of the input's sign. */
    private static final double[] LEVELS = {0.36, 1.08, 1.82, 2.68};

    private static final int[] COSTS = {0, 554, 1839, 4095};
    private static final int BUDGET_PER_VALUE = 520;
    private static final int VALUES = 1 << 16;

    NearestSuite() {
        for (int length : new int[] {32, 128, 512, 4096}) {
            job("lp n = " + length, () -> search(length, Solver.lp()));
            job("simplex n = " + length, () -> search(length, Solver.simplex()));
            ratio("lp n = " + length, "simplex n = " + length);
        }
        ratio("lp n = 4096", "lp n = 32");
    }

    @Override
    String unit() {
        return "values";
    }

    private static Job search(int length, Solver solver) {
        ShapedSet set = ShapedSet.of(length, COSTS, (long) BUDGET_PER_VALUE * length);
        float[] values = Inputs.gaussian(VALUES);
        double[][] distances = new double[VALUES / length][length * LEVELS.length];
        IntStream.range(0, distances.length)
                .forEach(block -> Arrays.setAll(
                        distances[block],
                        i -> Math.pow(
                                Math.abs(values[block * length + i / LEVELS.length]) - LEVELS[i % LEVELS.length], 2)));
        return new Job(
                VALUES,
                () -> Arrays.stream(distances)
                        .mapToInt(block -> set.nearest(block, solver).choice(0))
                        .sum());
    }
}
