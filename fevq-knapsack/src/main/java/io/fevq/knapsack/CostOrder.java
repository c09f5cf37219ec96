package io.fevq.knapsack;

import java.util.Arrays;

/** Lists one group's options by rising cost, equal costs in their given order, in linear time. */
final class CostOrder {
    private static final int INSERTION_LIMIT = 48;

    private int[] order = new int[16];
    private int[] spare = new int[0];

    /** Returns a reused array that starts with the sorted indices {@code from} to {@code to}. Costs are not negative. */
    int[] sort(long[] costs, int from, int to) {
        int size = to - from;
        if (order.length < size) {
            order = new int[size];
        }
        if (size > INSERTION_LIMIT) {
            radixSort(costs, from, size);
            return order;
        }
        for (int i = 0; i < size; i++) {
            long cost = costs[from + i];
            int at = i;
            for (; at > 0 && costs[order[at - 1]] > cost; at--) {
                order[at] = order[at - 1];
            }
            order[at] = from + i;
        }
        return order;
    }

    private void radixSort(long[] costs, int from, int size) {
        long bits = 0;
        for (int i = 0; i < size; i++) {
            order[i] = from + i;
            bits |= costs[from + i];
        }
        if (spare.length < order.length) {
            spare = new int[order.length];
        }
        int[] next = new int[257];
        for (int shift = 0; shift < Long.SIZE && bits >>> shift != 0; shift += 8) {
            Arrays.fill(next, 0);
            for (int i = 0; i < size; i++) {
                next[((int) (costs[order[i]] >>> shift) & 255) + 1]++;
            }
            for (int digit = 0; digit < 256; digit++) {
                next[digit + 1] += next[digit];
            }
            for (int i = 0; i < size; i++) {
                spare[next[(int) (costs[order[i]] >>> shift) & 255]++] = order[i];
            }
            int[] sorted = spare;
            spare = order;
            order = sorted;
        }
    }
}
