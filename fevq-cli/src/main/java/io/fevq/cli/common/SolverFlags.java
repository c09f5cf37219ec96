package io.fevq.cli.common;

import io.fevq.knapsack.Solver;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of knapsack solver, for every command that has one. */
public final class SolverFlags {
    enum Method {
        EXACT,
        LP,
        SIMPLEX,
        DP
    }

    @Option(
            names = "--method",
            order = 10,
            paramLabel = "NAME",
            description = "exact (the default), lp, simplex or dp.")
    Method method = Method.EXACT;

    @Option(
            names = "--time-limit",
            order = 11,
            paramLabel = "S",
            description = "Seconds after which exact and simplex return their best so far (default: 60).")
    double timeLimit = 60;

    @Option(names = "--max-pivots", order = 12, paramLabel = "M", description = "Stop simplex after this many pivots.")
    @Nullable
    Integer maxPivots;

    @Option(
            names = "--cost-steps",
            order = 13,
            paramLabel = "K0",
            description = "Distinct values that dp rounds costs to (default: 256).")
    @Nullable
    Integer costSteps;

    public Solver solver(Task task) {
        if (maxPivots != null && method != Method.SIMPLEX || costSteps != null && method != Method.DP) {
            throw task.usage("--max-pivots goes with --method simplex, and --cost-steps with --method dp");
        }
        if (!(timeLimit >= 0)) {
            throw task.usage("--time-limit cannot be negative");
        }
        Solver solver = task.fromFlags(() -> switch (method) {
            case EXACT -> Solver.exact();
            case LP -> Solver.lp();
            case SIMPLEX -> Solver.simplex(Objects.requireNonNullElse(maxPivots, Integer.MAX_VALUE));
            case DP -> Solver.dp(Objects.requireNonNullElse(costSteps, 256));
        });
        return solver.withTimeLimit(Duration.ofMillis((long) (1000 * timeLimit)));
    }

    public String name() {
        return method.name().toLowerCase(Locale.ROOT);
    }

    public boolean counts() {
        return method == Method.SIMPLEX || method == Method.DP;
    }
}
