package io.fevq.knapsack;

import java.util.Arrays;

/**
 * A bound from counting. Rank each group's options by cost; no plan within the budget has a larger total rank than the
 * relaxation allows, rounded down. Pricing that limit too closes the gap when each upgrade saves its cost plus a constant.
 */
final class UpgradeBound {
    private static final int BISECTIONS = 60;

    private final Attempt attempt;
    private final Problem problem;
    private final int[] ranks;
    private final double mostRanks;

    UpgradeBound(Attempt attempt) {
        this.attempt = attempt;
        problem = attempt.problem();
        ranks = new int[problem.losses.length];
        CostOrder sorter = new CostOrder();
        for (int group = 0; group < problem.groups(); group++) {
            int[] order = sorter.sort(problem.costs.excess(), problem.starts[group], problem.starts[group + 1]);
            for (int rank = 0; rank < problem.options(group); rank++) {
                ranks[order[rank]] = rank;
            }
        }
        Problem counting = priced(0, -1);
        double multiplier = Relaxation.solve(counting, attempt.capacity()).multiplier();
        mostRanks = Math.floor(-LagrangianBound.approximate(counting, attempt.room(), multiplier));
    }

    private Problem priced(double lossWeight, double rankPrice) {
        double[] losses = new double[ranks.length];
        Arrays.setAll(losses, option -> lossWeight * problem.losses[option] + rankPrice * ranks[option]);
        return new Problem(problem.starts, problem.costs, losses, null);
    }

    /** The best bound found on the total loss; the search for it ends as soon as it passes the target. */
    double above(double target) {
        double size = 0;
        double high = 0;
        for (int group = 0; group < problem.groups(); group++) {
            double most = 0;
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                most = Math.max(most, Math.abs(problem.losses[option]));
            }
            size += most;
            high = Math.max(high, 2 * most);
        }
        double best = Double.NEGATIVE_INFINITY;
        double low = 0;
        for (int round = 0; round < BISECTIONS && best <= target && !attempt.isOutOfTime(); round++) {
            double price = round == 0 ? 0 : (low + high) / 2;
            Problem priced = priced(1, price);
            Relaxation relaxation = Relaxation.solve(priced, attempt.capacity());
            double bound =
                    LagrangianBound.approximate(priced, attempt.room(), relaxation.multiplier()) - price * mostRanks;
            best = Math.max(best, bound - LagrangianBound.ROUNDING * (size + price * ranks.length));
            // The rounded plan leaves out a fraction of one upgrade, so reaching the limit means passing it.
            if ((double) Arrays.stream(relaxation.picks())
                            .mapToLong(pick -> ranks[pick])
                            .sum()
                    >= mostRanks) {
                low = price;
            } else if (round == 0) {
                break;
            } else {
                high = price;
            }
        }
        return best;
    }
}
