package io.fevq.knapsack;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The dynamic program that the simplex method is measured against: a stage for each group, a state for each total of
 * rounded costs, and no pruning. Rounded costs can understate a plan, so the best survivor that truly fits is taken.
 */
final class CostTrellis {
    private static final long MAX_CELLS = 1 << 28;

    private final Attempt attempt;
    private final Problem problem;
    private final long capacity;
    private final int[] steps;
    private final int states;
    private final boolean rounded;

    CostTrellis(Attempt attempt, int costSteps) {
        this.attempt = attempt;
        problem = attempt.problem();
        capacity = attempt.capacity();
        long[] costs = problem.costs.excess();
        long dearest = 0;
        for (long cost : costs) {
            dearest = cost <= capacity ? Math.max(dearest, cost) : dearest;
        }
        rounded = dearest >= costSteps || problem.costs.shift() > 0;
        double scale = dearest >= costSteps ? (costSteps - 1.0) / (double) dearest : 1;
        long count = 1 + (long) Math.min((double) capacity * scale, (double) problem.groups() * (costSteps - 1));
        long limit = Math.min(MAX_CELLS, Runtime.getRuntime().maxMemory() / 4);
        boolean wide =
                IntStream.range(0, problem.groups()).anyMatch(group -> problem.options(group) > Character.MAX_VALUE);
        if (count > limit / (problem.groups() + 8) || wide) {
            throw new IllegalArgumentException("dp would need " + count + " states for each of " + problem.groups()
                    + " groups, and the limits are " + limit
                    + " in all and 65535 options a group; use fewer cost steps or another method");
        }
        states = (int) count;
        steps = new int[costs.length];
        Arrays.setAll(steps, i -> costs[i] > capacity ? states : (int) Math.rint((double) costs[i] * scale));
    }

    Solution solve() {
        double[] exactLosses = wholeLosses();
        double[] losses = exactLosses != null ? exactLosses : problem.losses;
        char[][] survivors = new char[problem.groups()][states];
        double[] metrics = new double[states];
        double[] next = new double[states];
        Arrays.fill(metrics, 1, states, Double.POSITIVE_INFINITY);
        for (int group = 0; group < survivors.length; group++) {
            Arrays.fill(next, Double.POSITIVE_INFINITY);
            long branches = 0;
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                extend(metrics, next, survivors[group], steps[option], losses[option], (char)
                        (option - problem.starts[group]));
                branches += Math.max(0, states - steps[option]);
            }
            attempt.count(Counts.Kind.ADDITIONS, branches);
            attempt.count(Counts.Kind.COMPARISONS, branches - states);
            double[] done = metrics;
            metrics = next;
            next = done;
        }
        attempt.count(Counts.Kind.ITERATIONS, survivors.length);
        attempt.count(Counts.Kind.STATES, states);
        attempt.count(Counts.Kind.WORDS, losses.length + (survivors.length + 2L) * states);
        int[] picks = bestThatFits(metrics, survivors);
        double multiplier = Relaxation.solve(problem, capacity).multiplier();
        return !rounded && exactLosses != null ? attempt.proven(picks, multiplier) : attempt.bounded(picks, multiplier);
    }

    private static void extend(double[] metrics, double[] next, char[] survivors, int step, double loss, char option) {
        for (int state = step; state < next.length; state++) {
            double metric = metrics[state - step] + loss;
            if (metric < next[state]) {
                next[state] = metric;
                survivors[state] = option;
            }
        }
    }

    /** The losses as whole numbers of units, if doubles can add those without rounding. */
    private double @Nullable [] wholeLosses() {
        Column exact = problem.exactLosses();
        double[] units = new double[problem.losses.length];
        for (int i = 0; i < units.length; i++) {
            units[i] = exact.units(i).doubleValue();
            if (Math.abs(units[i]) * problem.groups() >= 0x1p53) {
                return null;
            }
        }
        return units;
    }

    private int[] bestThatFits(double[] metrics, char[][] survivors) {
        long[] costs = problem.costs.excess();
        int[] picks = new int[survivors.length];
        // A state that is cheaper and no worse is the only kind worth trying after a failure.
        for (int end = states; end > 0; ) {
            int best = 0;
            for (int state = 1; state < end; state++) {
                best = metrics[state] < metrics[best] ? state : best;
            }
            attempt.count(Counts.Kind.COMPARISONS, end);
            attempt.count(Counts.Kind.ADDITIONS, 2L * picks.length);
            long total = 0;
            for (int group = picks.length - 1, state = best; group >= 0; state -= steps[picks[group--]]) {
                picks[group] = problem.starts[group] + survivors[group][state];
                total += costs[picks[group]];
            }
            if (total <= capacity) {
                return picks;
            }
            end = best;
        }
        return Relaxation.solve(problem, 0).picks();
    }
}
