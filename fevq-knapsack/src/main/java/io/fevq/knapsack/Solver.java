package io.fevq.knapsack;

import java.math.BigDecimal;
import java.time.Duration;

/**
 * A way to choose one option per group so that the total loss is least within a budget. Solvers are immutable and
 * thread-safe, and give the same plan every time unless a limit stops them.
 *
 * <pre>{@code
 * Solution plan = Solver.exact().solve(problem, 1000);
 * }</pre>
 */
public final class Solver {
    private interface Method {
        Solution solve(Attempt attempt);
    }

    private final String name;
    private final Method method;
    private final long timeLimitNanos;
    private final boolean counting;

    private Solver(String name, Method method, long timeLimitNanos, boolean counting) {
        this.name = name;
        this.method = method;
        this.timeLimitNanos = timeLimitNanos;
        this.counting = counting;
    }

    private static Solver of(String name, Method method) {
        return new Solver(name, method, Long.MAX_VALUE, false);
    }

    /**
     * Returns the solver that proves its plan optimal, in exact arithmetic. If time runs out, the thread is interrupted (which it stays), or its states would take
     * over a quarter of the heap, it returns the best plan so far with a bound.
     */
    public static Solver exact() {
        return of("exact", ExactSearch::solve);
    }

    /**
     * Returns the solver that takes the linear relaxation, rounds it to the feasible side and spends what is left
     * greedily. It runs in linear time, and its plan is within one group's upgrade of the bound.
     */
    public static Solver lp() {
        return of("lp", attempt -> {
            Relaxation relaxation = Relaxation.solve(attempt.problem(), attempt.capacity());
            return attempt.bounded(relaxation.filled(attempt.problem()), relaxation.multiplier());
        });
    }

    /** Returns Khandani's revised simplex method with generalised upper bounds, rounded to the feasible side. */
    public static Solver simplex() {
        return simplex(Integer.MAX_VALUE);
    }

    /** Returns the simplex method stopped after so many pivots. Every iterate is feasible, so its plan still fits. */
    public static Solver simplex(int maxPivots) {
        if (maxPivots < 0) {
            throw new IllegalArgumentException("the number of pivots cannot be negative");
        }
        return of("simplex", attempt -> new Simplex(attempt).solve(maxPivots));
    }

    /**
     * Returns the baseline: an unpruned Viterbi search over costs rounded to so many distinct values. Solving throws
     * {@link IllegalArgumentException} if its table would have over 2^28 cells or not fit the heap.
     */
    public static Solver dp(int costSteps) {
        if (costSteps < 2) {
            throw new IllegalArgumentException("at least two cost steps are needed");
        }
        return of("dp", attempt -> new CostTrellis(attempt, costSteps).solve());
    }

    /** Returns this solver with a time limit, which {@link #exact} and {@link #simplex} heed. */
    public Solver withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("the time limit cannot be negative");
        }
        return new Solver(name, method, limit.toDays() > 36500 ? Long.MAX_VALUE : limit.toNanos(), counting);
    }

    /** Returns this solver with its operations counted, which {@link #simplex} and {@link #dp} do. */
    public Solver counting() {
        return new Solver(name, method, timeLimitNanos, true);
    }

    /**
     * Finds a plan whose total cost is at most the budget.
     *
     * @throws InfeasibleBudgetException if there is none
     */
    public Solution solve(Problem problem, BigDecimal budget) {
        long start = timeLimitNanos == Long.MAX_VALUE ? 0 : System.nanoTime();
        return method.solve(new Attempt(
                problem, problem.costs.room(budget), start, timeLimitNanos, counting ? new Counts() : null));
    }

    /**
     * Finds a plan whose total cost is at most the budget.
     *
     * @throws InfeasibleBudgetException if there is none
     */
    public Solution solve(Problem problem, long budget) {
        return solve(problem, BigDecimal.valueOf(budget));
    }

    @Override
    public String toString() {
        return "Solver[" + name
                + (timeLimitNanos == Long.MAX_VALUE ? "" : ", within " + Duration.ofNanos(timeLimitNanos))
                + (counting ? ", counting]" : "]");
    }
}
