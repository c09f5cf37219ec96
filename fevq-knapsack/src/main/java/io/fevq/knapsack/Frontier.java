package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The least loss at every budget: plans by rising cost, each better than all cheaper ones. Immutable. */
public final class Frontier {
    private static final int MAX_POINTS = 100_000;
    private static final long MAX_WORK = 100_000_000;

    private final List<Point> points;
    private final boolean complete;

    /**
     * The totals of one plan.
     *
     * @param cost the total cost
     * @param loss the least total loss at that budget
     */
    public record Point(BigDecimal cost, BigDecimal loss) {}

    private Frontier(List<Point> points, boolean complete) {
        this.points = List.copyOf(points);
        this.complete = complete;
    }

    /**
     * Finds the frontier in one pass over the groups. If it has over 100,000 points or is too slow to list, this gives
     * up to that many corners of its convex hull instead; each is still the best plan at its own cost.
     */
    public static Frontier of(Problem problem) {
        Hulls hulls = new Hulls(problem);
        int[] cheapest = new int[problem.groups()];
        Arrays.setAll(cheapest, group -> hulls.options[hulls.starts[group]]);
        Column losses = problem.exactLosses();
        Stage stage = new Stage(problem, losses);
        BigInteger cost = problem.costs.exact().sum(cheapest);
        BigInteger loss = losses.sum(cheapest);
        if (!enumerate(problem, cheapest, stage)) {
            return new Frontier(corners(problem, hulls, cost, loss), false);
        }
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < stage.states.size; i++) {
            points.add(new Point(
                    problem.costs.exact().value(cost.add(stage.costLimbs.exact(stage.states.costs, i))),
                    losses.value(loss.add(stage.lossLimbs.exact(stage.states.losses, i)))));
        }
        return new Frontier(points, true);
    }

    private static boolean enumerate(Problem problem, int[] base, Stage stage) {
        stage.states.start(BigInteger.ZERO);
        long work = 0;
        for (int group = 0; group < base.length; group++) {
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                int count = stage.offer(option, base[group], state -> true);
                work += count;
                if (count > MAX_POINTS || work > MAX_WORK) {
                    return false;
                }
            }
            stage.advance();
        }
        return true;
    }

    private static List<Point> corners(Problem problem, Hulls hulls, BigInteger leastCost, BigInteger firstLoss) {
        Column costs = problem.costs.exact();
        Column losses = problem.exactLosses();
        int vertices = hulls.starts[problem.groups()];
        long[] keys = new long[vertices];
        Arrays.setAll(keys, vertex -> Long.MAX_VALUE - Double.doubleToRawLongBits(hulls.gains[vertex]));
        int[] order = new CostOrder().sort(keys, 0, vertices);
        int stride = 1 + (vertices - problem.groups()) / (MAX_POINTS - 1);
        BigInteger cost = leastCost;
        BigInteger loss = firstLoss;
        List<Point> points = new ArrayList<>(List.of(new Point(costs.value(cost), losses.value(loss))));
        // Each group's first vertex has an infinite gain, so they come first and are no upgrades.
        for (int rank = problem.groups(); rank < vertices; rank++) {
            int to = hulls.options[order[rank]];
            int from = hulls.options[order[rank] - 1];
            cost = cost.add(costs.units(to)).subtract(costs.units(from));
            loss = loss.add(losses.units(to)).subtract(losses.units(from));
            if ((vertices - 1 - rank) % stride == 0) {
                points.add(new Point(costs.value(cost), losses.value(loss)));
            }
        }
        return points;
    }

    /** Returns the points by rising cost and falling loss. */
    public List<Point> points() {
        return points;
    }

    /** Returns whether every point is listed, so that the best loss at any budget is that of the last point within it. */
    public boolean isComplete() {
        return complete;
    }

    @Override
    public String toString() {
        return "Frontier[" + points.size() + (complete ? " points]" : " corners]");
    }
}
