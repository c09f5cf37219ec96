package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;

/** A way to choose one option per group. Solvers are immutable, thread-safe and deterministic. */
public abstract class Solver {
    Solver() {}

    /**
     * Returns the solver that takes the linear relaxation, rounds it to the feasible side and spends what is left
     * greedily. It runs in linear time, and its plan is within one group's upgrade of the bound.
     */
    public static Solver lp() {
        return new LpSolver();
    }

    /**
     * Finds a plan whose total cost is at most the budget.
     *
     * @throws InfeasibleBudgetException if there is none
     */
    public final Solution solve(Problem problem, BigDecimal budget) {
        return solveWithin(problem, problem.costs.room(budget));
    }

    /**
     * Finds a plan whose total cost is at most the budget.
     *
     * @throws InfeasibleBudgetException if there is none
     */
    public final Solution solve(Problem problem, long budget) {
        return solve(problem, BigDecimal.valueOf(budget));
    }

    /** Solves for the given {@link Costs#room}. */
    abstract Solution solveWithin(Problem problem, BigInteger room);
}
