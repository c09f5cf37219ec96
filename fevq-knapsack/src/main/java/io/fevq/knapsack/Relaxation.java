package io.fevq.knapsack;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The linear relaxation, solved in expected linear time: upgrades are taken by falling gain until one no longer fits,
 * and that one is found by selection rather than by sorting.
 *
 * @param picks the relaxation rounded to the feasible side, as indices into the problem
 * @param multiplier the gain of the upgrade that did not fit, or zero when all did
 * @param leftover the capacity that the picks leave unspent
 */
record Relaxation(int[] picks, double multiplier, long leftover) {
    private static final int GREEDY_ROUNDS = 4;

    static Relaxation solve(Problem problem, long capacity) {
        Hulls hulls = new Hulls(problem);
        long[] costs = problem.costs.excess();
        int groups = problem.groups();
        double[] gains = new double[hulls.starts[groups] - groups];
        long[] steps = new long[gains.length];
        for (int group = 0, count = 0; group < groups; group++) {
            for (int vertex = hulls.starts[group] + 1; vertex < hulls.starts[group + 1]; vertex++) {
                gains[count] = hulls.gains[vertex];
                steps[count++] = costs[hulls.options[vertex]] - costs[hulls.options[vertex - 1]];
            }
        }
        double multiplier = criticalGain(gains, steps, capacity);

        int[] picks = new int[groups];
        long leftover = capacity;
        for (int group = 0; group < groups; group++) {
            int vertex = hulls.starts[group];
            while (vertex + 1 < hulls.starts[group + 1] && hulls.gains[vertex + 1] > multiplier) {
                vertex++;
            }
            picks[group] = vertex;
            leftover -= costs[hulls.options[vertex]];
        }
        // Upgrades that tie with the multiplier are taken in group order while they fit.
        for (int group = 0; group < groups; group++) {
            int vertex = picks[group];
            while (vertex + 1 < hulls.starts[group + 1] && hulls.gains[vertex + 1] == multiplier) {
                long step = costs[hulls.options[vertex + 1]] - costs[hulls.options[vertex]];
                if (step > leftover) {
                    break;
                }
                leftover -= step;
                vertex++;
            }
            picks[group] = hulls.options[vertex];
        }
        return new Relaxation(picks, multiplier, leftover);
    }

    /** The largest gain such that the upgrades at or above it overflow the capacity. Destroys its arrays. */
    private static double criticalGain(double[] gains, long[] steps, long capacity) {
        long left = capacity;
        int count = gains.length;
        long random = 0x9E3779B97F4A7C15L;
        while (count > 0) {
            random = random * 6364136223846793005L + 1442695040888963407L;
            double a = gains[(int) ((random >>> 32) * count >>> 32)];
            double b = gains[(int) ((random >>> 8 & 0xFFFF_FFFFL) * count >>> 32)];
            double pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), gains[count / 2]));
            // Gains are not negative, so their bit patterns order as they do, and the loops need no branch.
            long key = Double.doubleToRawLongBits(pivot);
            long above = 0;
            long atLeast = 0;
            for (int i = 0; i < count; i++) {
                long difference = key - Double.doubleToRawLongBits(gains[i]);
                above += steps[i] & difference >> 63;
                atLeast += steps[i] & difference - 1 >> 63;
            }
            if (above <= left && atLeast > left) {
                return pivot;
            }
            long side = above > left ? 1 : -1;
            left -= above > left ? 0 : atLeast;
            int kept = 0;
            for (int i = 0; i < count; i++) {
                double gain = gains[i];
                gains[kept] = gain;
                steps[kept] = steps[i];
                kept += (int) (side * (key - Double.doubleToRawLongBits(gain)) >>> 63);
            }
            count = kept;
        }
        return 0;
    }

    /** The picks after spending the leftover on any options, on the hull or not, best saving per cost first. */
    int[] filled(Problem problem) {
        long[] costs = problem.costs.excess();
        double[] losses = problem.losses;
        int[] plan = picks.clone();
        long left = leftover;
        for (int round = 0; round < GREEDY_ROUNDS && left > 0 && multiplier > 0; round++) {
            List<Move> moves = new ArrayList<>();
            for (int group = 0; group < plan.length; group++) {
                int best = plan[group];
                long limit = costs[best] + left;
                for (int i = problem.starts[group]; i < problem.starts[group + 1]; i++) {
                    if (costs[i] <= limit && losses[i] < losses[best]) {
                        best = i;
                    }
                }
                if (best != plan[group]) {
                    long step = costs[best] - costs[plan[group]];
                    moves.add(new Move(group, best, step, (losses[plan[group]] - losses[best]) / (double) step));
                }
            }
            if (moves.isEmpty()) {
                break;
            }
            left = take(moves, plan, left);
        }
        return plan;
    }

    private static long take(List<Move> moves, int[] plan, long leftover) {
        long left = leftover;
        PriorityQueue<Move> queue = new PriorityQueue<>(moves);
        long smallest = Long.MAX_VALUE;
        for (Move move : moves) {
            smallest = Math.min(smallest, move.step);
        }
        while (left >= smallest && !queue.isEmpty()) {
            Move move = queue.remove();
            if (move.step <= left) {
                plan[move.group] = move.option;
                left -= move.step;
            } else {
                long fits = left;
                queue.removeIf(other -> other.step > fits);
            }
        }
        return left;
    }

    private record Move(int group, int option, long step, double gain) implements Comparable<Move> {
        @Override
        public int compareTo(Move other) {
            int order = Double.compare(other.gain, gain);
            return order != 0 ? order : Integer.compare(group, other.group);
        }
    }
}
