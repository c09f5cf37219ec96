package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * The lower bound {@code sum over groups of min(loss + multiplier * cost) - multiplier * budget}. It holds for any
 * multiplier, so rounding in the solver that found the multiplier can loosen it but never make it wrong.
 */
final class LagrangianBound {
    /** Covers the few roundings in each term, the conversion of decimals included. */
    static final double ROUNDING = 0x1p-49;

    private LagrangianBound() {}

    /** The bound, raised to the next whole unit of loss. */
    static BigDecimal of(Problem problem, BigInteger room, double multiplier) {
        Column losses = problem.exactLosses();
        if (multiplier == 0) {
            return losses.value(losses.sum(leastLosses(problem)));
        }
        return losses.value(roundedUp(approximate(problem, room, multiplier), losses));
    }

    static BigInteger roundedUp(double bound, Column losses) {
        return new BigDecimal(bound)
                .divide(losses.unit(), 0, RoundingMode.CEILING)
                .toBigInteger();
    }

    /** A double at or below the bound. */
    static double approximate(Problem problem, BigInteger room, double multiplier) {
        long[] excess = problem.costs.excess();
        // Dropped bits rounded each cost up by less than a step, and the budget down.
        int slack = problem.costs.shift() > 0 ? problem.groups() + 1 : 0;
        double sum = -multiplier * (double) (problem.costs.capacity(room) + slack);
        double size = -sum;
        double carried = 0;
        for (int group = 0; group < problem.groups(); group++) {
            int best = problem.starts[group];
            double least = Double.POSITIVE_INFINITY;
            for (int i = best; i < problem.starts[group + 1]; i++) {
                double price = multiplier * (double) excess[i];
                double priced = problem.losses[i] + price - ROUNDING * (Math.abs(problem.losses[i]) + price);
                least = priced < least ? priced : least;
            }
            double next = sum + least;
            carried += Math.abs(sum) >= Math.abs(least) ? sum - next + least : least - next + sum;
            sum = next;
            size += Math.abs(least);
        }
        return sum + carried - ROUNDING * size - Double.MIN_NORMAL;
    }

    /** The option of least loss in each group, the cheaper of equals. */
    static int[] leastLosses(Problem problem) {
        int[] picks = new int[problem.groups()];
        for (int group = 0; group < picks.length; group++) {
            int best = problem.starts[group];
            for (int i = best + 1; i < problem.starts[group + 1]; i++) {
                int order = problem.compareLosses(i, best);
                if (order < 0 || order == 0 && problem.compareCosts(i, best) < 0) {
                    best = i;
                }
            }
            picks[group] = best;
        }
        return picks;
    }
}
