package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Signed integers of a fixed width, stored side by side in arrays of longs: 62 bits a limb, lowest first, the sign in
 * the last. Almost every problem needs one limb; the rest are solved by the same code.
 */
final class Limbs {
    private static final int BITS = 62;
    private static final long MASK = (1L << BITS) - 1;

    final int width;

    /** The worth of one in each limb. */
    private final double[] scales;

    /** For numbers of up to so many bits, each a count of the given unit. */
    Limbs(int bits, BigDecimal unit) {
        width = Math.max(1, (bits + BITS - 1) / BITS);
        scales = new double[width];
        for (int limb = 0; limb < width; limb++) {
            scales[limb] = unit.multiply(new BigDecimal(BigInteger.ONE.shiftLeft(BITS * limb)))
                    .doubleValue();
        }
    }

    long[] of(BigInteger value) {
        long[] limbs = new long[width];
        for (int limb = 0; limb < width; limb++) {
            long low = value.shiftRight(BITS * limb).longValue();
            limbs[limb] = limb == width - 1 ? low : low & MASK;
        }
        return limbs;
    }

    BigInteger exact(long[] numbers, int index) {
        BigInteger value = BigInteger.ZERO;
        for (int limb = width - 1; limb >= 0; limb--) {
            value = value.shiftLeft(BITS).add(BigInteger.valueOf(numbers[index * width + limb]));
        }
        return value;
    }

    /** Sets {@code out[to] = in[from] + addend}. */
    void add(long[] in, int from, long[] addend, long[] out, int to) {
        long carry = 0;
        for (int limb = 0; limb < width - 1; limb++) {
            long sum = in[from * width + limb] + addend[limb] + carry;
            out[to * width + limb] = sum & MASK;
            carry = sum >> BITS;
        }
        out[to * width + width - 1] = in[from * width + width - 1] + addend[width - 1] + carry;
    }

    void copy(long[] in, int from, long[] out, int to) {
        for (int limb = 0; limb < width; limb++) {
            out[to * width + limb] = in[from * width + limb];
        }
    }

    int compare(long[] a, int i, long[] b, int j) {
        int limb = width - 1;
        while (limb > 0 && a[i * width + limb] == b[j * width + limb]) {
            limb--;
        }
        return Long.compare(a[i * width + limb], b[j * width + limb]);
    }

    /** The number times its unit, to within a few roundings. */
    double approximate(long[] numbers, int index) {
        int limb = width - 1;
        long high = numbers[index * width + limb];
        while (limb > 0 && (high == 0 || high == -1)) {
            high = high << BITS | numbers[index * width + --limb];
        }
        double value = (double) high * scales[limb];
        return limb == 0 ? value : value + (double) numbers[index * width + limb - 1] * scales[limb - 1];
    }
}
