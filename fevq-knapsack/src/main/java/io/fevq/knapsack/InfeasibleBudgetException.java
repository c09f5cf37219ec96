package io.fevq.knapsack;

import java.math.BigDecimal;

/** Thrown when even the cheapest option of every group adds up to more than the budget. */
public final class InfeasibleBudgetException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The cost of the cheapest plan. */
    private final BigDecimal leastBudget;

    /** Reports that {@code budget} is under {@code leastBudget}. */
    public InfeasibleBudgetException(BigDecimal budget, BigDecimal leastBudget) {
        super("no plan fits a budget of " + budget.toPlainString() + "; the least that would do is "
                + leastBudget.toPlainString());
        this.leastBudget = leastBudget;
    }

    /** Returns the smallest budget that has a plan. */
    public BigDecimal leastBudget() {
        return leastBudget;
    }
}
