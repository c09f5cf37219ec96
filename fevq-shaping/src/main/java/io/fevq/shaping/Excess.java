package io.fevq.shaping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Costs in their smallest terms: less each position's cheapest, and divided by their common factor. What a budget leaves
 * in these units is its <em>room</em>.
 *
 * @param steps by position, then symbol; positions with equal costs share one array
 * @param least the cost of the cheapest sequence
 * @param spread the room that the dearest sequence needs
 */
record Excess(int[][] steps, long least, int unit, long spread) {
    static final int MAX_LENGTH = 1 << 16;
    static final int MAX_SYMBOLS = 256;

    static Excess of(int[][] costs) {
        if (costs.length < 1 || costs.length > MAX_LENGTH) {
            throw new IllegalArgumentException("the length must be from 1 to " + MAX_LENGTH + ", not " + costs.length);
        }
        int[][] steps = new int[costs.length][];
        List<int[]> distinct = new ArrayList<>();
        long least = 0;
        int unit = 0;
        int cheapest = 0;
        for (int position = 0; position < costs.length; position++) {
            if (position == 0 || !Arrays.equals(costs[position], costs[position - 1])) {
                int[] row = costs[position].clone();
                cheapest = Arrays.stream(row).min().orElse(-1);
                if (cheapest < 0 || row.length > MAX_SYMBOLS) {
                    throw new IllegalArgumentException(
                            "a position needs 1 to " + MAX_SYMBOLS + " costs, none negative");
                }
                for (int symbol = 0; symbol < row.length; symbol++) {
                    row[symbol] -= cheapest;
                    unit = gcd(unit, row[symbol]);
                }
                distinct.add(row);
            }
            steps[position] = distinct.get(distinct.size() - 1);
            least += cheapest;
        }
        int factor = Math.max(unit, 1);
        distinct.forEach(row -> Arrays.setAll(row, symbol -> row[symbol] / factor));
        long spread = Arrays.stream(steps)
                .mapToLong(row -> Arrays.stream(row).max().orElseThrow())
                .sum();
        return new Excess(steps, least, factor, spread);
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    int length() {
        return steps.length;
    }

    boolean isShared() {
        return Arrays.stream(steps).allMatch(row -> Arrays.equals(row, steps[0]));
    }

    int mostSymbols() {
        return Arrays.stream(steps).mapToInt(row -> row.length).max().orElseThrow();
    }
}
