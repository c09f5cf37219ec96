package io.fevq.shaping;

import java.math.BigInteger;
import java.util.Arrays;

/** Counts sequences exactly, by the convolution of section 3.3 of the paper. */
final class Convolution {
    /** Bounds on the words of memory and the word operations that a count may take. */
    private static final double MAX_WORDS = 1 << 24;

    private static final double MAX_WORK = 1L << 33;

    private Convolution() {}

    /** For each room up to the given one, how many sequences fit in it. */
    static BigInteger[] cumulative(Excess costs, long room) {
        boolean shared = costs.isShared();
        double words = (double) (room + 1) * (8 + costs.length() * Bits.log2(costs.mostSymbols()) / 64);
        if (words > MAX_WORDS || words * costs.mostSymbols() * (shared ? 1 : costs.length()) > MAX_WORK) {
            throw new IllegalArgumentException(
                    "the set is too large to count: " + costs.length() + " positions and " + room + " steps of cost");
        }
        BigInteger[] ways =
                shared ? power(costs.steps()[0], costs.length(), (int) room) : product(costs.steps(), (int) room);
        for (int total = 1; total < ways.length; total++) {
            ways[total] = ways[total].add(ways[total - 1]);
        }
        return ways;
    }

    /** J. C. P. Miller's recurrence for a power of a polynomial, whose work does not grow with the exponent. */
    private static BigInteger[] power(int[] steps, int length, int room) {
        int[] layers = Arrays.stream(steps).distinct().sorted().toArray();
        long[] sizes = Arrays.stream(layers)
                .mapToLong(layer ->
                        Arrays.stream(steps).filter(step -> step == layer).count())
                .toArray();
        BigInteger[] ways = new BigInteger[room + 1];
        ways[0] = BigInteger.valueOf(sizes[0]).pow(length);
        for (int total = 1; total <= room; total++) {
            BigInteger sum = BigInteger.ZERO;
            for (int i = 1; i < layers.length && layers[i] <= total; i++) {
                long factor = ((length + 1L) * layers[i] - total) * sizes[i];
                sum = sum.add(ways[total - layers[i]].multiply(BigInteger.valueOf(factor)));
            }
            ways[total] = sum.divide(BigInteger.valueOf(total * sizes[0]));
        }
        return ways;
    }

    private static BigInteger[] product(int[][] steps, int room) {
        BigInteger[] ways = new BigInteger[room + 1];
        Arrays.fill(ways, BigInteger.ZERO);
        ways[0] = BigInteger.ONE;
        for (int[] row : steps) {
            for (int total = room; total >= 0; total--) {
                BigInteger sum = BigInteger.ZERO;
                for (int step : row) {
                    sum = step <= total ? sum.add(ways[total - step]) : sum;
                }
                ways[total] = sum;
            }
        }
        return ways;
    }

    /** The counts up to some room that holds over 2^bits sequences, or all of them. */
    static BigInteger[] beyond(Excess costs, int bits) {
        BigInteger aim = BigInteger.ONE.shiftLeft(bits);
        for (long room = 2 + (long) (1.05 * likelyRoom(costs, bits + 8)); ; room += room / 2) {
            BigInteger[] counts = cumulative(costs, Math.min(room, costs.spread()));
            if (room >= costs.spread() || counts[counts.length - 1].compareTo(aim) > 0) {
                return counts;
            }
        }
    }

    /** The mean cost under the Boltzmann distribution that has this entropy, which is near the room for so many bits. */
    static double likelyRoom(Excess costs, double bits) {
        int positions = costs.isShared() ? 1 : costs.length();
        double copies = (double) costs.length() / positions;
        double low = -40;
        double high = 6;
        double mean = 0;
        while (high - low > 0.005) {
            double price = StrictMath.pow(2, (low + high) / 2);
            double entropy = 0;
            mean = 0;
            for (int position = 0; position < positions; position++) {
                double weights = 0;
                double moment = 0;
                for (int step : costs.steps()[position]) {
                    double weight = StrictMath.pow(2, -price * step);
                    weights += weight;
                    moment += weight * step;
                }
                mean += copies * moment / weights;
                entropy += copies * (Bits.log2(weights) + price * moment / weights);
            }
            if (entropy > bits) {
                low = (low + high) / 2;
            } else {
                high = (low + high) / 2;
            }
        }
        return mean;
    }
}
