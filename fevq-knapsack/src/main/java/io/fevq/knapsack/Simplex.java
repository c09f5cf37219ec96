package io.fevq.knapsack;

import static io.fevq.knapsack.Counts.Kind.ADDITIONS;
import static io.fevq.knapsack.Counts.Kind.COMPARISONS;
import static io.fevq.knapsack.Counts.Kind.DIVISIONS;
import static io.fevq.knapsack.Counts.Kind.ITERATIONS;
import static io.fevq.knapsack.Counts.Kind.MULTIPLICATIONS;
import static io.fevq.knapsack.Counts.Kind.PIVOTS;
import static io.fevq.knapsack.Counts.Kind.PIVOT_EXCHANGES;
import static io.fevq.knapsack.Counts.Kind.SIMPLE_EXCHANGES;
import static io.fevq.knapsack.Counts.Kind.WORDS;

import java.util.Arrays;

/**
 * The revised simplex method of section 2.2 of A. K. Khandani, IEE Proceedings Communications, 1999. The steps below
 * are the paper's.
 *
 * <p>Each group has one <em>key</em> variable. The reduced basis B is 2 by 2: the objective's column, and that of either
 * the slack or the non-key variable of the one <em>essential</em> group. Its inverse is {@code [[1, price], [0, 1 /
 * span]]}. The second row is kept multiplied by {@code span}, which makes it integer, so the ratio test is exact.
 *
 * <p>Ties in that test are broken as if the budget were a hair larger. No step is then degenerate, the objective falls
 * at every one, and no basis can recur.
 */
final class Simplex {
    /** In place of a group: the slack variable, the paper's subset n. */
    private static final int SLACK = -1;

    private final Attempt attempt;
    private final int[] starts;
    private final long[] costs;
    private final double[] losses;
    private final int groups;

    /** Each group's key variable, the paper's K(i). */
    private final int[] keys;

    /** Each group's option of least priced loss, the paper's omega. */
    private final int[] candidates;

    /** What taking the candidate would change the objective by, the paper's Delta. */
    private final double[] reducedCosts;

    /** Price times cost, the paper's phi, when all groups share their costs. */
    private final double[] sharedPrices;

    /** The paper's theta. */
    private int essential = SLACK;

    private int nonKey;

    /** The non-key variable's cost less its key's. */
    private long span;

    /** The paper's B^-1(0, 1): the multiplier of the cost constraint. */
    private double price;

    /** The budget less the keys' costs; over {@link #span} it is the non-key variable's value, the paper's d(1). */
    private long unspent;

    Simplex(Attempt attempt) {
        this.attempt = attempt;
        Problem problem = attempt.problem();
        starts = problem.starts;
        costs = problem.costs.excess();
        losses = problem.losses;
        groups = problem.groups();
        keys = new int[groups];
        candidates = new int[groups];
        reducedCosts = new double[groups];
        sharedPrices = new double[sharedWidth()];
        attempt.count(
                WORDS,
                losses.length + 3L * groups + (sharedPrices.length > 0 ? 2L * sharedPrices.length : costs.length));
    }

    private int sharedWidth() {
        int width = groups == 0 ? 0 : starts[1];
        for (int group = 1; group < groups; group++) {
            if (!Arrays.equals(costs, 0, width, costs, starts[group], starts[group + 1])) {
                return 0;
            }
        }
        return width;
    }

    Solution solve(int maxPivots) {
        startAtLeastCosts();
        priceOut();
        if (candidatesFit()) {
            return attempt.bounded(candidates, 0);
        }
        for (int pivots = 0; !attempt.isOutOfTime(); ) {
            int entering = chooseEntering();
            if (entering == groups) {
                break;
            }
            if (entering != SLACK && entering != essential && exchangeKey(entering)) {
                continue;
            }
            if (pivots++ == maxPivots) {
                break;
            }
            pivot(entering);
            priceOut();
        }
        // Section 2.1, case 2: of the two fractional variables the cheaper one is set to one.
        if (essential != SLACK && span < 0) {
            keys[essential] = nonKey;
        }
        return attempt.bounded(keys, Math.max(price, 0));
    }

    /** Steps 1 and 3: every key is its group's cheapest option, and the slack is basic. */
    private void startAtLeastCosts() {
        for (int group = 0; group < groups; group++) {
            int key = starts[group];
            while (costs[key] != 0) {
                key++;
            }
            keys[group] = key;
        }
        unspent = attempt.capacity();
    }

    /** Section 2.1, case 1: the unconstrained best is within the budget. */
    private boolean candidatesFit() {
        long total = 0;
        for (int candidate : candidates) {
            total += costs[candidate];
        }
        attempt.count(ADDITIONS, groups);
        attempt.count(COMPARISONS, 1);
        return total <= unspent;
    }

    /** Steps 2 and 4 to 6. Step 7 is not needed: {@link #unspent} is kept up to date. */
    private void priceOut() {
        boolean shared = sharedPrices.length > 0;
        for (int option = 0; option < sharedPrices.length; option++) {
            sharedPrices[option] = price * (double) costs[option];
        }
        for (int group = 0; group < groups; group++) {
            int best = starts[group];
            double least = Double.POSITIVE_INFINITY;
            double atKey = 0;
            for (int option = best; option < starts[group + 1]; option++) {
                double priced = losses[option]
                        + (shared ? sharedPrices[option - starts[group]] : price * (double) costs[option]);
                if (priced < least || priced == least && costs[option] < costs[best]) {
                    least = priced;
                    best = option;
                }
                atKey = option == keys[group] ? priced : atKey;
            }
            candidates[group] = best;
            reducedCosts[group] = least - atKey;
        }
        attempt.count(MULTIPLICATIONS, shared ? sharedPrices.length : losses.length);
        attempt.count(ADDITIONS, (long) losses.length + groups);
        attempt.count(COMPARISONS, losses.length - groups);
    }

    /** Steps 8 and 9: the group whose candidate enters, or the slack, or the number of groups at the optimum. */
    private int chooseEntering() {
        while (true) {
            int entering = SLACK;
            double least = price;
            for (int group = 0; group < groups; group++) {
                if (reducedCosts[group] < least) {
                    least = reducedCosts[group];
                    entering = group;
                }
            }
            attempt.count(COMPARISONS, groups + 1L);
            if (least >= 0) {
                return groups;
            }
            if (entering == SLACK || least < -roundingError(entering)) {
                attempt.count(ITERATIONS, 1);
                return entering;
            }
            reducedCosts[entering] = 0;
        }
    }

    /** A reduced cost within this of zero may be a tie. The paper has no such guard, and it is not counted. */
    private double roundingError(int group) {
        int a = keys[group];
        int b = candidates[group];
        double size = Math.abs(losses[a]) + Math.abs(losses[b]) + Math.abs(price) * (double) (costs[a] + costs[b]);
        return LagrangianBound.ROUNDING * size + Double.MIN_NORMAL;
    }

    /**
     * Steps 10 to 15. The entering group's own key leaves, with no pivot, if the candidate can rise all the way to one
     * while the second basic variable stays within its bounds.
     */
    private boolean exchangeKey(int group) {
        long after = unspent - (costs[candidates[group]] - costs[keys[group]]);
        attempt.count(ADDITIONS, 2);
        attempt.count(COMPARISONS, essential == SLACK ? 1 : 2);
        boolean within = essential == SLACK ? after >= 0 : after >= Math.min(0, span) && after < Math.max(0, span);
        if (within) {
            keys[group] = candidates[group];
            reducedCosts[group] = 0;
            unspent = after;
            attempt.count(SIMPLE_EXCHANGES, 1);
        }
        return within;
    }

    /** Steps 14, 16 and 17: a variable of the essential group, or the slack, leaves. */
    private void pivot(int entering) {
        if (essential != SLACK) {
            // The essential group falls back on its cheaper variable when the entering one needs budget.
            boolean cheaperStays = entering == SLACK
                    || costs[candidates[entering]] - costs[keys[entering]] > (entering == essential ? unspent : 0);
            attempt.count(ADDITIONS, 1);
            attempt.count(COMPARISONS, 2);
            if (cheaperStays == span < 0) {
                keys[essential] = nonKey;
                unspent -= span;
                attempt.count(ADDITIONS, 1);
                attempt.count(PIVOT_EXCHANGES, 1);
            }
        }
        essential = entering;
        price = 0;
        if (entering != SLACK) {
            nonKey = candidates[entering];
            span = costs[nonKey] - costs[keys[entering]];
            price = (losses[keys[entering]] - losses[nonKey]) / (double) span;
            attempt.count(ADDITIONS, 2);
            attempt.count(DIVISIONS, 1);
        }
        attempt.count(PIVOTS, 1);
    }
}
