package io.fevq.knapsack;

/** The best change of one or two groups' options. It finds the exact fill that strongly correlated problems hinge on. */
final class PairSwap {
    private PairSwap() {}

    /** Returns a plan that fits the capacity if the given one did, and that is no worse as far as doubles can tell. */
    static int[] improve(Problem problem, int[] plan, long capacity) {
        long[] costs = problem.costs.excess();
        int count = costs.length;
        int[] groupOf = new int[count];
        long[] shifted = new long[count];
        double[] savings = new double[count];
        long left = capacity;
        long dearest = 0;
        for (int pick : plan) {
            left -= costs[pick];
            dearest = Math.max(dearest, costs[pick]);
        }
        for (int group = 0; group < plan.length; group++) {
            for (int option = problem.starts[group]; option < problem.starts[group + 1]; option++) {
                groupOf[option] = group;
                shifted[option] = costs[option] - costs[plan[group]] + dearest;
                savings[option] = problem.losses[plan[group]] - problem.losses[option];
            }
        }
        int[] order = new CostOrder().sort(shifted, 0, count);
        // As the first change gets cheaper, more partners fit. The best two from different groups are enough to keep.
        int partner = -1;
        int runnerUp = -1;
        int[] result = plan.clone();
        int[] pair = {};
        double most = 0;
        for (int i = count - 1, next = 0; i >= 0; i--) {
            int option = order[i];
            for (; next < count && shifted[order[next]] - dearest <= left - (shifted[option] - dearest); next++) {
                int other = order[next];
                if (partner < 0 || savings[other] > savings[partner]) {
                    runnerUp = partner >= 0 && groupOf[partner] != groupOf[other] ? partner : runnerUp;
                    partner = other;
                } else if (groupOf[other] != groupOf[partner] && (runnerUp < 0 || savings[other] > savings[runnerUp])) {
                    runnerUp = other;
                }
            }
            int other = partner >= 0 && groupOf[partner] == groupOf[option] ? runnerUp : partner;
            if (other >= 0 && savings[option] + savings[other] > most) {
                most = savings[option] + savings[other];
                pair = new int[] {option, other};
            }
        }
        for (int option : pair) {
            result[groupOf[option]] = option;
        }
        return result;
    }
}
