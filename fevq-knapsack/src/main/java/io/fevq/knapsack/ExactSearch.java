package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Dynamic programming over an expanding {@link Core}. A state is a set of changes to the relaxation's plan: its cost is
 * how far it is over the budget, its loss how far above that plan's. Both are exact. Doubles only discard states, and
 * only with room for their rounding.
 */
final class ExactSearch {
    /** The costlier aids are tried once the search has made this many states for each option. */
    private static final int PATIENCE = 16;

    /** And this many more, since a small search ends sooner than the aids would. */
    private static final int LEAST_PATIENCE = 100_000;

    /** This many nodes of the trail take about the memory of one state. */
    private static final long TRAIL_NODES_PER_STATE = 8;

    /** Added to the threshold, for losses so near zero that their relative rounding no longer covers underflow. */
    private static final double UNDERFLOW_MARGIN = 1e-280;

    private final Attempt attempt;
    private final Problem problem;
    private final int[] base;
    private final double multiplier;
    private final Stage stage;
    private final Trail trail = new Trail();
    private final BigInteger baseLoss;
    private final BigInteger baseExcess;

    /** Every plan's loss differs from every other's by a multiple of this many units. */
    private final BigInteger grain;

    /** The worth of a step of {@link Costs#excess}. */
    private final double step;

    /** The best plan: whole, or as its changes to the base, with its loss relative to the base's. */
    private int[] best;

    private int @Nullable [] changes;
    private long[] bestLoss;

    /** A state can only lead to a better plan if its bound is at most this. */
    private double threshold;

    /** No plan's loss, relative to the base's, is under this. */
    private double floor = Double.NEGATIVE_INFINITY;

    private double slopeUp;
    private double slopeDown;
    private double doubt;
    private double leastBound;
    private int improvedNode;
    private boolean improved;

    private ExactSearch(Attempt attempt, Relaxation relaxation, int[] plan) {
        this.attempt = attempt;
        problem = attempt.problem();
        base = relaxation.picks();
        multiplier = relaxation.multiplier();
        stage = new Stage(problem, problem.exactLosses());
        baseLoss = stage.exactLosses.sum(base);
        BigInteger left = attempt.room()
                .add(problem.costs.least())
                .subtract(problem.costs.exact().sum(base));
        baseExcess = left.subtract(left.mod(Grain.of(problem, problem.costs.exact())))
                .negate();
        grain = Grain.of(problem, stage.exactLosses);
        step = problem.costs.step();
        best = plan;
        bestLoss = stage.lossLimbs.of(stage.exactLosses.sum(plan).subtract(baseLoss));
        updateThreshold();
    }

    static Solution solve(Attempt attempt) {
        Problem problem = attempt.problem();
        int[] free = LagrangianBound.leastLosses(problem);
        if (problem.costs.exact().sum(free).subtract(problem.costs.least()).compareTo(attempt.room()) <= 0) {
            return attempt.proven(free, 0);
        }
        Relaxation relaxation = Relaxation.solve(problem, attempt.capacity());
        return new ExactSearch(attempt, relaxation, relaxation.filled(problem)).search();
    }

    private Solution search() {
        stage.states.start(baseExcess);
        double start = multiplier
                * (stage.costLimbs.approximate(stage.states.costs, 0) / step)
                * (1 + LagrangianBound.ROUNDING);
        Core core = new Core(problem, base, multiplier, threshold - start);
        doubt = core.doubt();
        floor = start - doubt;
        long work = 0;
        long patience = (long) PATIENCE * problem.losses.length + LEAST_PATIENCE;
        for (int group = core.next(); group >= 0 && floor <= threshold; group = core.next()) {
            slopeUp = core.slopeUp();
            slopeDown = core.slopeDown();
            leastBound = Double.POSITIVE_INFINITY;
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                if (option == base[group] || core.penalty(group, option) <= threshold - start + doubt) {
                    int count = stage.offer(option, base[group], this::isPromising);
                    work += stage.states.size;
                    keepImprovement();
                    if (count + trail.size() / TRAIL_NODES_PER_STATE > stage.affordableStates()
                            || attempt.isOutOfTime()) {
                        return unfinished();
                    }
                }
            }
            stage.advance();
            trail.record(stage.states);
            floor = Math.max(floor, leastBound);
            if (work > patience && floor <= threshold) {
                patience = Long.MAX_VALUE;
                callForAid();
            }
        }
        return attempt.proven(cheapened(plan()), multiplier);
    }

    /** Notes a better plan, and bounds what the groups outside the core could still make of the state. */
    private boolean isPromising(int index) {
        States states = stage.offered;
        double over = stage.costLimbs.approximate(states.costs, index) / step;
        double loss = stage.lossLimbs.approximate(states.losses, index);
        boolean fits = over < 0
                || over == 0 && stage.costLimbs.exact(states.costs, index).signum() <= 0;
        if (fits && stage.lossLimbs.compare(states.losses, index, bestLoss, 0) < 0) {
            stage.lossLimbs.copy(states.losses, index, bestLoss, 0);
            improvedNode = states.options[index] < 0
                    ? states.nodes[index]
                    : trail.add(states.nodes[index], states.options[index]);
            improved = true;
        }
        if (!fits && slopeDown == Double.POSITIVE_INFINITY) {
            return false;
        }
        double slope = fits ? multiplier - slopeUp : multiplier + slopeDown;
        double error = LagrangianBound.ROUNDING * (Math.abs(loss) + Math.abs(over) * Math.max(slope, multiplier));
        double bound = loss + slope * over - error - doubt;
        leastBound = bound < leastBound ? bound : leastBound;
        return bound <= threshold;
    }

    private void keepImprovement() {
        if (improved) {
            improved = false;
            changes = trail.optionsTo(improvedNode);
            updateThreshold();
        }
    }

    private void updateThreshold() {
        long[] better = stage.lossLimbs.of(stage.lossLimbs.exact(bestLoss, 0).subtract(grain));
        double value = stage.lossLimbs.approximate(better, 0);
        threshold = value + LagrangianBound.ROUNDING * Math.abs(value) + UNDERFLOW_MARGIN;
    }

    /** Strongly correlated problems defeat the usual bound, and need both a sharper one and a nudge to the optimum. */
    private void callForAid() {
        for (int[] start : List.of(base, plan())) {
            int[] swapped = PairSwap.improve(problem, start, attempt.capacity());
            long[] loss = stage.lossLimbs.of(stage.exactLosses.sum(swapped).subtract(baseLoss));
            if (stage.lossLimbs.compare(loss, 0, bestLoss, 0) < 0) {
                best = swapped;
                changes = null;
                bestLoss = loss;
                updateThreshold();
            }
        }
        double origin = stage.exactLosses.value(baseLoss).doubleValue();
        double margin = LagrangianBound.ROUNDING * Math.abs(origin);
        double bound = new UpgradeBound(attempt).above(origin + threshold + 2 * margin);
        floor = Math.max(floor, bound - origin - margin - LagrangianBound.ROUNDING * Math.abs(bound));
    }

    private int[] plan() {
        if (changes != null) {
            best = base.clone();
            for (int option : changes) {
                int found = Arrays.binarySearch(problem.starts, option);
                best[found >= 0 ? found : -found - 2] = option;
            }
            changes = null;
        }
        return best;
    }

    /** Swaps each choice for a cheaper one of no greater loss, where there is one. */
    private int[] cheapened(int[] plan) {
        for (int group = 0; group < plan.length; group++) {
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                if (problem.losses[option] == problem.losses[plan[group]]
                        && option != plan[group]
                        && problem.compareCosts(option, plan[group]) < 0
                        && problem.compareLosses(option, plan[group]) <= 0) {
                    plan[group] = option;
                }
            }
        }
        return plan;
    }

    private Solution unfinished() {
        BigInteger above = Double.isFinite(floor) ? LagrangianBound.roundedUp(floor, stage.exactLosses) : null;
        BigDecimal bound = above == null
                ? LagrangianBound.of(problem, attempt.room(), 0)
                : stage.exactLosses.value(baseLoss.add(above).add(above.negate().mod(grain)));
        return new Solution(attempt, cheapened(plan()), multiplier, () -> bound, false);
    }

    /** The greatest common divisor of the differences within groups. Totals can only differ by multiples of it. */
    private static final class Grain {
        private Grain() {}

        /** In units; one if there are no differences, or if the numbers are too wide for it to matter. */
        static BigInteger of(Problem problem, Column column) {
            BigInteger grain = BigInteger.ZERO;
            for (int group = 0; group < problem.groups() && !grain.equals(BigInteger.ONE); group++) {
                int first = problem.starts[group];
                for (int option = first + 1; option < problem.starts[group + 1]; option++) {
                    BigInteger difference = column.units(option).subtract(column.units(first));
                    if (difference.bitLength() > 48 && column instanceof Column.Doubles) {
                        return BigInteger.ONE;
                    }
                    grain = grain.signum() > 0 && difference.mod(grain).signum() == 0 ? grain : grain.gcd(difference);
                }
            }
            return grain.max(BigInteger.ONE);
        }
    }
}
