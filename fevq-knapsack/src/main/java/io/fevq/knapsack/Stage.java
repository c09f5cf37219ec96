package io.fevq.knapsack;

import java.util.function.IntPredicate;

/** The four lists of states that it takes to add one group after another, and the arithmetic of their totals. */
final class Stage {
    final Limbs costLimbs;
    final Limbs lossLimbs;
    final Column exactLosses;

    /** The states before the current group. */
    States states;

    /** The states after one option, which a test passed to {@link #offer} looks at. */
    final States offered;

    private final Column exactCosts;
    private States merged;
    private States spare;

    Stage(Problem problem, Column exactLosses) {
        this.exactLosses = exactLosses;
        exactCosts = problem.costs.exact();
        double size = Double.MIN_NORMAL;
        for (double loss : problem.losses) {
            size += Math.abs(loss);
        }
        int lossBits = LagrangianBound.roundedUp(size, exactLosses).bitLength() + 2;
        costLimbs = new Limbs(problem.costs.spread().bitLength() + 1, exactCosts.unit());
        lossLimbs = new Limbs(lossBits, exactLosses.unit());
        states = new States(costLimbs, lossLimbs);
        offered = new States(costLimbs, lossLimbs);
        merged = new States(costLimbs, lossLimbs);
        spare = new States(costLimbs, lossLimbs);
    }

    /** Lets every state take an option in place of the base one, and returns how many states the group has so far. */
    int offer(int option, int base, IntPredicate test) {
        long[] cost = costLimbs.of(exactCosts.units(option).subtract(exactCosts.units(base)));
        long[] loss = lossLimbs.of(exactLosses.units(option).subtract(exactLosses.units(base)));
        offered.extend(states, cost, loss, option == base ? -1 : option, test);
        if (offered.size > 0) {
            spare.merge(merged, offered);
            States result = spare;
            spare = merged;
            merged = result;
        }
        return merged.size;
    }

    /** Ends the current group. */
    void advance() {
        States before = states;
        states = merged;
        merged = before;
        merged.size = 0;
    }

    /** How many states fit a quarter of the heap, in all four lists and with their trail. */
    long affordableStates() {
        long each = 8L * (8 * (costLimbs.width + lossLimbs.width) + 8);
        return Math.min(
                Runtime.getRuntime().maxMemory() / 4 / each, (1 << 28) / Math.max(costLimbs.width, lossLimbs.width));
    }
}
