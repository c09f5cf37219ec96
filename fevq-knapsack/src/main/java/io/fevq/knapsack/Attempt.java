package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One call of a solver.
 *
 * @param room what the budget leaves after the cheapest plan, in exact units of cost
 * @param counts where to count operations, if anywhere
 */
record Attempt(
        Problem problem,
        BigInteger room,
        long startNanos,
        long limitNanos,
        @Nullable Counts counts) {
    /** The room on the scale of {@link Costs#excess}. */
    long capacity() {
        return problem.costs.capacity(room);
    }

    /** Whether the time limit has passed or the thread was interrupted. The interrupt stays set for the caller. */
    boolean isOutOfTime() {
        return Thread.currentThread().isInterrupted()
                || limitNanos != Long.MAX_VALUE && System.nanoTime() - startNanos > limitNanos;
    }

    void count(Counts.Kind kind, long times) {
        if (counts != null) {
            counts.add(kind, times);
        }
    }

    /** A plan judged by the Lagrangian bound at the multiplier. */
    Solution bounded(int[] picks, double multiplier) {
        return new Solution(this, picks, multiplier, () -> LagrangianBound.of(problem, room, multiplier), false);
    }

    Solution proven(int[] picks, double multiplier) {
        return new Solution(this, picks, multiplier, () -> BigDecimal.ZERO, true);
    }
}
