package io.fevq.knapsack;

/**
 * The lower convex hull of each group in the cost-loss plane. Only hull options appear in the linear relaxation, and
 * moving from one to the next is an <em>upgrade</em>. Options on a straight stretch are kept, for finer upgrades.
 */
final class Hulls {
    /** Group g owns the vertices from {@code starts[g]} up to {@code starts[g + 1]}. */
    final int[] starts;

    /** The option at each vertex, by rising cost. */
    final int[] options;

    /** Loss saved per step of cost by the upgrade that arrives at each vertex; infinite at a group's first. */
    final double[] gains;

    Hulls(Problem problem) {
        long[] costs = problem.costs.excess();
        double[] losses = problem.losses;
        starts = new int[problem.groups() + 1];
        options = new int[losses.length];
        gains = new double[losses.length];
        CostOrder sorter = new CostOrder();
        for (int group = 0; group < problem.groups(); group++) {
            int[] order = sorter.sort(costs, problem.starts[group], problem.starts[group + 1]);
            starts[group + 1] = addHull(costs, losses, order, problem.options(group), starts[group]);
        }
    }

    private int addHull(long[] costs, double[] losses, int[] order, int size, int first) {
        int top = first;
        options[top] = order[0];
        gains[top] = Double.POSITIVE_INFINITY;
        for (int rank = 1; rank < size; rank++) {
            int option = order[rank];
            if (losses[option] >= losses[options[top]]) {
                continue;
            }
            if (costs[option] == costs[options[first]]) {
                options[first] = option;
                continue;
            }
            double gain;
            while ((gain = (losses[options[top]] - losses[option]) / (double) (costs[option] - costs[options[top]]))
                    > gains[top]) {
                top--;
            }
            options[++top] = option;
            gains[top] = gain;
        }
        return top + 1;
    }
}
