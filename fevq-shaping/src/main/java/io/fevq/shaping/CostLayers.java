package io.fevq.shaping;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Turns real costs into small integers, as section 3.3 of the paper does: their range is cut into layers, and the layers
 * are doubled until the rate settles. Later calls start from the number that earlier ones reached.
 */
final class CostLayers {
    private static final int FEWEST = 16;
    private static final int MOST = 1 << 13;

    /** The rate has settled once a step of cost moves it by less than this, per value and per block. */
    private static final double SETTLED_PER_VALUE = 0.0002;

    private static final double SETTLED_PER_BLOCK = 0.1;

    private static final Enumerator.Coverage COVERAGE = Enumerator.Coverage.EVERY_MEMBER;

    private final int length;
    private final int bits;
    private final double settled;
    private final int least;
    private int layers;

    CostLayers(int length, int values, int bits, int least) {
        this.length = length;
        this.bits = bits;
        this.least = least;
        settled = Math.min(SETTLED_PER_BLOCK, SETTLED_PER_VALUE * values);
        layers = Math.max(FEWEST, least);
    }

    /** The largest set within the bits, given one row of costs for all positions or one for each. */
    ShapedSet largestSet(double[][] costs) {
        for (double over; (over = overLimit(costs, layers)) > 1; layers /= 2) {
            if (layers / 2 < Math.max(FEWEST, least)) {
                throw COVERAGE.tooLarge(length, over);
            }
        }
        for (; ; layers *= 2) {
            ShapedSet set = ShapedSet.largestWithin(rounded(costs, layers), bits);
            boolean fine = set.widened(1).log2Count() - set.log2Count() <= settled && bits - set.log2Count() <= settled;
            // With one dear cost the set does not depend on the layers at all.
            boolean twoCosts = set.excess.spread() <= length;
            if (fine || twoCosts || layers >= MOST || overLimit(costs, 2 * layers) > 0.8) {
                return set;
            }
        }
    }

    private double overLimit(double[][] costs, int count) {
        Excess excess = Excess.of(rounded(costs, count));
        return COVERAGE.overLimit(excess, 1.1 * Convolution.likelyRoom(excess, bits + 8), bits);
    }

    private int[][] rounded(double[][] costs, int count) {
        double range = Double.MIN_NORMAL;
        for (double[] row : costs) {
            DoubleSummaryStatistics extremes = Arrays.stream(row).summaryStatistics();
            range = Math.max(range, extremes.getMax() - extremes.getMin());
        }
        double scale = (count - 1) / range;
        int[][] rows = new int[costs.length][];
        double ties = 0;
        for (int i = 0; i < rows.length; i++) {
            double cheapest = Arrays.stream(costs[i]).min().orElseThrow();
            rows[i] = Arrays.stream(costs[i])
                    .mapToInt(cost -> (int) Math.rint((cost - cheapest) * scale))
                    .toArray();
            ties += Bits.log2((double)
                            Arrays.stream(rows[i]).filter(cost -> cost == 0).count())
                    * length
                    / rows.length;
        }
        // If the cheapest sequences alone are too many, only one symbol stays cheapest.
        for (int i = 0; ties > bits + 1e-9 && i < rows.length; i++) {
            int[] row = rows[i];
            int kept = IntStream.range(0, row.length)
                    .filter(k -> row[k] == 0)
                    .findFirst()
                    .orElseThrow();
            Arrays.setAll(row, k -> k == kept ? 0 : Math.max(1, row[k]));
        }
        return rows.length == length ? rows : ShapedSet.repeated(length, rows[0]);
    }
}
