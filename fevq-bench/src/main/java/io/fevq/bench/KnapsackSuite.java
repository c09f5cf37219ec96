package io.fevq.bench;

import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.Literal;
import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;

/** The solvers on groups of ten options, beside OR-Tools CP-SAT on one worker. Only the solve is timed. */
final class KnapsackSuite extends Suite {
    private static final int WIDTH = 10;
    private static final int SECONDS = 20;

    KnapsackSuite() {
        for (Family family : Family.values()) {
            String name = " " + family.name().toLowerCase(Locale.ROOT).replace('_', '-');
            job("exact 100" + name, () -> ours(Solver.exact(), family, 100));
            job("CP-SAT 100" + name, () -> general(family.instance(100, WIDTH)));
            job("exact 100,000" + name, () -> ours(Solver.exact(), family, 100_000));
            job("lp 100,000" + name, () -> ours(Solver.lp(), family, 100_000));
            ratio("exact 100" + name, "CP-SAT 100" + name);
            ratio("lp 100,000" + name, "exact 100,000" + name);
        }
        for (Family family : List.of(Family.UNCORRELATED, Family.RATE_DISTORTION)) {
            String name = " " + family.name().toLowerCase(Locale.ROOT).replace('_', '-');
            job("lp 1,000,000" + name, () -> ours(Solver.lp(), family, 1_000_000));
            ratio("lp 1,000,000" + name, "Arrays.sort of ten million doubles");
            ratio("lp 1,000,000" + name, "lp 100,000" + name);
        }
        job("Arrays.sort of ten million doubles", () -> {
            double[] numbers = new SplittableRandom(1).doubles(10_000_000).toArray();
            double[] copy = new double[numbers.length];
            return new Job(numbers.length, () -> {
                System.arraycopy(numbers, 0, copy, 0, copy.length);
                Arrays.sort(copy);
                return copy;
            });
        });
    }

    @Override
    String unit() {
        return "options";
    }

    private static Job ours(Solver solver, Family family, int groups) {
        Family.Instance instance = family.instance(groups, WIDTH);
        Problem problem = instance.problem();
        Callable<Solution> solve =
                () -> solver.withTimeLimit(Duration.ofSeconds(SECONDS)).solve(problem, instance.budget());
        return new Job(instance.costs().length, solve, () -> {
            Solution solution = solve.call();
            return solution.objective() + (solution.isProven() ? " optimal" : " feasible");
        });
    }

    private static Job general(Family.Instance instance) {
        Loader.loadNativeLibraries();
        CpModel model = new CpModel();
        BoolVar[] taken = new BoolVar[instance.costs().length];
        Arrays.setAll(taken, i -> model.newBoolVar(""));
        for (int at = 0; at < taken.length; at += WIDTH) {
            model.addExactlyOne(Arrays.copyOfRange(taken, at, at + WIDTH, Literal[].class));
        }
        model.addLessOrEqual(LinearExpr.weightedSum(taken, instance.costs()), instance.budget());
        model.minimize(LinearExpr.weightedSum(
                taken,
                Arrays.stream(instance.losses()).mapToLong(loss -> (long) loss).toArray()));
        Callable<String> solve = () -> {
            CpSolver solver = new CpSolver();
            solver.getParameters().setNumWorkers(1).setMaxTimeInSeconds(SECONDS);
            String status = solver.solve(model).name().toLowerCase(Locale.ROOT);
            return (long) solver.objectiveValue() + " " + status;
        };
        return new Job(taken.length, solve, solve);
    }
}
