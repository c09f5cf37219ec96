package io.fevq.codec.minimal.quantizer;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Bytes;
import io.fevq.codec.minimal.Feature;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Scheme 4: turns indices into the sequences of a design. */
public final class IndexedSet {
    /** T(p, r) as a whole number, and its E, which is zero while counts are exact. */
    private record Count(BigInteger value, int exponent) {}

    private final Design design;
    private final long[][] costs;
    private final int room;
    private final Count[][] counts;

    public IndexedSet(Design design, Set<Feature> met) {
        this.design = design;
        int n = design.positions().size();
        costs = new long[n][];
        long budget = design.budget();
        BigInteger common = BigInteger.ZERO;
        for (int p = 0; p < n; p++) {
            long[] given = design.positions().get(p).costs();
            long least = Arrays.stream(given).min().orElseThrow();
            costs[p] = Arrays.stream(given).map(cost -> cost - least).toArray();
            budget -= least;
            for (long cost : costs[p]) {
                common = common.gcd(BigInteger.valueOf(cost));
            }
        }
        long divisor = Math.max(1, common.longValue());
        long highest = 0;
        for (int p = 0; p < n; p++) {
            costs[p] = Arrays.stream(costs[p]).map(cost -> cost / divisor).toArray();
            highest += Arrays.stream(costs[p]).max().orElseThrow();
        }
        room = Math.toIntExact(Math.min(budget / divisor, highest));
        counts = new Count[n + 1][room + 1];
        count(false);
        boolean rounded = n * (room + 1L) * (counts[0][room].value.bitLength() + 128) > 1 << 28;
        if (rounded) {
            count(true);
        }
        met.add(rounded ? Feature.ROUNDED_COUNTS : Feature.EXACT_COUNTS);
        if (design.perPosition()) {
            met.add(Feature.LEVELS_PER_POSITION);
        }
        if (design.positions().get(0).levels()[0].length > 1) {
            met.add(Feature.LEVELS_WITH_COORDINATES);
        }
    }

    public double[] readBlock(byte[] block, int size) {
        List<Double> values = new ArrayList<>();
        Bits bits = new Bits(block);
        while (values.size() < size) {
            BigInteger index = BigInteger.ZERO;
            for (int i = 0; i < design.blockBits(); i++) {
                index = index.shiftLeft(1).add(BigInteger.valueOf(bits.bits(1)));
            }
            appendSequence(index, values);
        }
        return values.stream().limit(size).mapToDouble(x -> x).toArray();
    }

    private void appendSequence(BigInteger index, List<Double> values) {
        BigInteger rest = index;
        int r = room;
        for (int p = 0; p < costs.length; p++) {
            int symbol = 0;
            while (share(p, r, symbol, counts[p][r].exponent).compareTo(rest) <= 0) {
                rest = rest.subtract(share(p, r, symbol, counts[p][r].exponent));
                symbol++;
            }
            r -= (int) costs[p][symbol];
            for (double coordinate : design.positions().get(p).levels()[symbol]) {
                values.add(coordinate);
            }
        }
        Bytes.require(rest.signum() == 0, "an index that ends at zero");
    }

    private void count(boolean rounded) {
        Arrays.fill(counts[costs.length], new Count(BigInteger.ONE, 0));
        for (int p = costs.length - 1; p >= 0; p--) {
            for (int r = 0; r <= room; r++) {
                int exponent = 0;
                for (long cost : costs[p]) {
                    if (cost <= r) {
                        exponent = Math.max(exponent, counts[p + 1][r - (int) cost].exponent);
                    }
                }
                BigInteger sum = sum(p, r, exponent);
                while (rounded && sum.bitLength() > 19 + exponent) {
                    exponent++;
                    sum = sum(p, r, exponent);
                }
                counts[p][r] = new Count(sum, exponent);
            }
        }
    }

    private BigInteger sum(int p, int r, int exponent) {
        BigInteger sum = BigInteger.ZERO;
        for (int symbol = 0; symbol < costs[p].length; symbol++) {
            sum = sum.add(share(p, r, symbol, exponent));
        }
        return sum;
    }

    private BigInteger share(int p, int r, int symbol, int exponent) {
        if (costs[p][symbol] > r) {
            return BigInteger.ZERO;
        }
        BigInteger term = counts[p + 1][r - (int) costs[p][symbol]].value;
        // A shift rounds down, so shifting the negative rounds up.
        return term.negate().shiftRight(exponent).negate().shiftLeft(exponent);
    }
}
