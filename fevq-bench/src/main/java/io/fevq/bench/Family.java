package io.fevq.bench;

import io.fevq.knapsack.Problem;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The usual families of test problems. Costs run up to 10,000 and the budget lies halfway between the extremes. */
enum Family {
    UNCORRELATED,
    WEAK,
    STRONG,
    SUBSET_SUM,
    ZIG_ZAG,
    RATE_DISTORTION;

    private static final int RANGE = 10_000;

    /** Whole numbers, so that every solver sees the same problem. */
    record Instance(int groups, int width, long[] costs, double[] losses, long budget) {
        Problem problem() {
            return Problem.of(IntStream.generate(() -> width).limit(groups).toArray(), costs, losses);
        }
    }

    Instance instance(int groups, int width) {
        SplittableRandom random = new SplittableRandom(1);
        long[] costs = new long[groups * width];
        double[] losses = new double[costs.length];
        long extremes = 0;
        for (int at = 0; at < costs.length; at += width) {
            long[] drawn = random.longs(width, 1, (this == STRONG ? 2 * RANGE / width : RANGE) + 1)
                    .toArray();
            long[] values = random.longs(width, 1, RANGE + 1).toArray();
            if (this == STRONG || this == ZIG_ZAG) {
                Arrays.sort(drawn);
                Arrays.sort(values);
            }
            double energy = 1e6 * Math.exp(random.nextGaussian());
            for (int i = 0; i < width; i++) {
                costs[at + i] = switch (this) {
                    case STRONG -> drawn[i] + (i == 0 ? 0 : costs[at + i - 1]);
                    case RATE_DISTORTION -> (50 + drawn[0] % 100) * (i + 1);
                    default -> drawn[i];
                };
                losses[at + i] = switch (this) {
                    case UNCORRELATED, ZIG_ZAG -> (double) -values[i];
                    case WEAK -> (double) -Math.max(1, costs[at + i] + values[i] % 21 - 10);
                    case STRONG -> (double) -(costs[at + i] + 10L * (i + 1));
                    case SUBSET_SUM -> (double) -costs[at + i];
                    case RATE_DISTORTION -> Math.rint(energy * Math.pow(2, -i) * random.nextDouble(0.8, 1.2));
                };
            }
            LongSummaryStatistics range = Arrays.stream(costs, at, at + width).summaryStatistics();
            extremes += range.getMin() + range.getMax();
        }
        return new Instance(groups, width, costs, losses, extremes / 2);
    }
}
