package io.fevq.knapsack;

import java.util.Arrays;

/**
 * The groups that could differ from the relaxation's plan, in the order they should join the search: by how little it
 * costs, beyond the multiplier, to move budget into them or out of them. After D. Pisinger, "A minimal algorithm for the
 * multiple-choice knapsack problem", European Journal of Operational Research 83, 1995.
 *
 * <p>An option's <em>penalty</em> is its reduced cost, lowered by any rounding error.
 */
final class Core {
    private final Problem problem;
    private final int[] base;
    private final double multiplier;
    private final boolean[] joined;
    private final Heap rising;
    private final Heap falling;
    private boolean risingNext;

    /** How far penalties that may really be negative could add up. */
    private double doubt;

    /** Leaves out the options whose penalty alone exceeds the gap. */
    Core(Problem problem, int[] base, double multiplier, double gap) {
        this.problem = problem;
        this.base = base;
        this.multiplier = multiplier;
        joined = new boolean[base.length];
        rising = new Heap();
        falling = new Heap();
        double[] least = new double[base.length];
        for (int group = 0; group < base.length; group++) {
            least[group] = leastPenalty(group);
            doubt -= Math.min(0, least[group]);
        }
        doubt *= 1 + 1e-6;
        for (int group = 0; group < base.length; group++) {
            if (least[group] <= gap + doubt) {
                enlist(group, gap + doubt);
            }
        }
    }

    private double leastPenalty(int group) {
        double least = Double.POSITIVE_INFINITY;
        for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
            double penalty = option == base[group] ? least : penalty(group, option);
            least = penalty < least ? penalty : least;
        }
        return least;
    }

    private void enlist(int group, double limit) {
        long[] costs = problem.costs.excess();
        double up = Double.POSITIVE_INFINITY;
        double down = Double.POSITIVE_INFINITY;
        for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
            double penalty = penalty(group, option);
            if (option != base[group] && penalty <= limit) {
                long change = costs[option] - costs[base[group]];
                double slope = Math.max(0, penalty) / (double) Math.max(1, Math.abs(change) + blur());
                up = change >= 0 && slope < up ? slope : up;
                down = change <= 0 && slope < down ? slope : down;
            }
        }
        rising.add(group, up);
        falling.add(group, down);
    }

    /** How many steps a difference of costs may be off. */
    private int blur() {
        return problem.costs.shift() > 0 ? 1 : 0;
    }

    double penalty(int group, int option) {
        double before = problem.losses[base[group]];
        double after = problem.losses[option];
        double spent = multiplier
                * (double) (problem.costs.excess()[option] - problem.costs.excess()[base[group]]);
        double error = LagrangianBound.ROUNDING * (Math.abs(before) + Math.abs(after) + Math.abs(spent));
        return after - before + spent - error - multiplier * blur() - Double.MIN_NORMAL;
    }

    double doubt() {
        return doubt;
    }

    /** The next group to join, or -1. Groups that could take budget alternate with those that could give some. */
    int next() {
        risingNext = !risingNext;
        int group = (risingNext ? rising : falling).top();
        group = group >= 0 ? group : (risingNext ? falling : rising).top();
        if (group >= 0) {
            joined[group] = true;
        }
        return group;
    }

    /** The least penalty for each step of budget that the groups still outside can take. */
    double slopeUp() {
        return Math.min(multiplier, rising.least());
    }

    /** The least penalty for each step of budget that they can give; infinite if they cannot. */
    double slopeDown() {
        return falling.least();
    }

    /** Groups by slope. It is only ordered as far as it is asked, since the search seldom needs more than a few. */
    private final class Heap {
        private int[] groups = new int[16];
        private double[] slopes = new double[16];
        private int size;
        private boolean ordered;

        void add(int group, double slope) {
            if (slope == Double.POSITIVE_INFINITY) {
                return;
            }
            if (size == groups.length) {
                groups = Arrays.copyOf(groups, 2 * size);
                slopes = Arrays.copyOf(slopes, 2 * size);
            }
            groups[size] = group;
            slopes[size++] = slope;
        }

        int top() {
            for (int at = size / 2 - 1; !ordered && at >= 0; at--) {
                sink(at, groups[at], slopes[at]);
            }
            ordered = true;
            while (size > 0 && joined[groups[0]]) {
                size--;
                sink(0, groups[size], slopes[size]);
            }
            return size > 0 ? groups[0] : -1;
        }

        double least() {
            return top() < 0 ? Double.POSITIVE_INFINITY : slopes[0];
        }

        private void sink(int from, int group, double slope) {
            int at = from;
            for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
                child += child + 1 < size && slopes[child + 1] < slopes[child] ? 1 : 0;
                if (slopes[child] >= slope) {
                    break;
                }
                groups[at] = groups[child];
                slopes[at] = slopes[child];
                at = child;
            }
            groups[at] = group;
            slopes[at] = slope;
        }
    }
}
