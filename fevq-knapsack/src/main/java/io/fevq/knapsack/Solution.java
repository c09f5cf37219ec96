package io.fevq.knapsack;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plan within the budget, and what is known about how good it is. Immutable. */
public final class Solution {
    private final Problem problem;
    private final int[] picks;
    private final double multiplier;
    private final Supplier<BigDecimal> bound;
    private final boolean proven;
    private final @Nullable Counts counts;

    /**
     * @param picks the chosen option of each group, as an index into the whole problem
     * @param multiplier loss per step of {@link Costs#excess}
     * @param bound worked out on request, since a quantiser that solves millions of problems never asks
     */
    Solution(Attempt attempt, int[] picks, double multiplier, Supplier<BigDecimal> bound, boolean proven) {
        problem = attempt.problem();
        counts = attempt.counts();
        this.picks = picks;
        this.multiplier = multiplier;
        this.bound = bound;
        this.proven = proven;
    }

    /** Returns the option chosen in a group, counted from 0 within that group. */
    public int choice(int group) {
        return picks[group] - problem.starts[group];
    }

    /** Returns the option chosen in each group. */
    public int[] choices() {
        int[] choices = new int[picks.length];
        Arrays.setAll(choices, this::choice);
        return choices;
    }

    /** Returns the plan's exact total loss. */
    public BigDecimal objective() {
        Column losses = problem.exactLosses();
        return losses.value(losses.sum(picks));
    }

    /** Returns the plan's exact total cost, which never exceeds the budget. */
    public BigDecimal cost() {
        Column costs = problem.costs.exact();
        return costs.value(costs.sum(picks));
    }

    /** Returns a total loss that no plan within the budget can beat. */
    public BigDecimal bound() {
        return proven ? objective() : bound.get().min(objective());
    }

    /** Returns whether the plan is proven optimal. */
    public boolean isProven() {
        return proven || bound.get().compareTo(objective()) >= 0;
    }

    /** Returns the loss that one more unit of budget would save in the linear relaxation. */
    public double multiplier() {
        return multiplier == 0 ? 0 : multiplier / problem.costs.step();
    }

    /** Returns the operations that the solver did, if it was {@link Solver#counting}. */
    public Optional<Counts> counts() {
        return Optional.ofNullable(counts);
    }

    @Override
    public String toString() {
        return "Solution[objective " + objective().toPlainString() + ", cost " + cost().toPlainString()
                + (isProven() ? ", proven]" : "]");
    }
}
