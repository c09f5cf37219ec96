package io.fevq.knapsack;

import java.math.BigInteger;

/** The rounded relaxation with its leftover spent. */
final class LpSolver extends Solver {
    @Override
    Solution solveWithin(Problem problem, BigInteger room) {
        Relaxation relaxation = Relaxation.solve(problem, problem.costs.capacity(room));
        return Solution.bounded(problem, room, relaxation.filled(problem), relaxation.multiplier());
    }
}
