package io.fevq.shaping;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The tail counts as 19-bit mantissas with exponents, one int each. A count is the sum of its successors' counts, each
 * rounded to its own exponent: the least, and none below theirs, at which that sum fits the mantissa.
 *
 * <p>Rounding up leaves some indices unused, and rounding down leaves some members without an index.
 */
final class RoundedTable implements IndexTable {
    static final int MAX_BITS = 8192;

    private static final int MANTISSA_BITS = 19;
    private static final int MANTISSA = (1 << MANTISSA_BITS) - 1;

    private final int[][] steps;
    private final int room;
    private final int[][] rows;

    /** One when rounding up, since a count's share is then one more than that of the count before it. */
    private final int bias;

    RoundedTable(int[][] steps, int room, boolean up) {
        this.steps = steps;
        this.room = room;
        bias = up ? 1 : 0;
        rows = new int[steps.length + 1][room + 1];
        Arrays.fill(rows[steps.length], 1);
        for (int position = steps.length - 1; position >= 0; position--) {
            for (int left = 0; left <= room; left++) {
                rows[position][left] = count(steps[position], rows[position + 1], left);
            }
        }
    }

    private int count(int[] row, int[] next, int left) {
        int exponent = 0;
        for (int step : row) {
            exponent = step <= left ? Math.max(exponent, next[left - step] >>> MANTISSA_BITS) : exponent;
        }
        for (; ; exponent++) {
            int sum = offset(row, next, left, row.length, exponent);
            if (sum <= MANTISSA) {
                return exponent << MANTISSA_BITS | sum;
            }
        }
    }

    /** The shares of the symbols before the given one, in units of two to the exponent. */
    private int offset(int[] row, int[] next, int left, int symbol, int exponent) {
        int sum = 0;
        for (int before = 0; before < symbol; before++) {
            sum += share(row[before], next, left, exponent);
        }
        return sum;
    }

    private int share(int step, int[] next, int left, int exponent) {
        if (step > left) {
            return 0;
        }
        int count = next[left - step];
        return ((count & MANTISSA) - bias >> Math.min(31, exponent - (count >>> MANTISSA_BITS))) + bias;
    }

    @Override
    public BigInteger tails(int position, int left) {
        int count = rows[position][left];
        return BigInteger.valueOf(count & MANTISSA).shiftLeft(count >>> MANTISSA_BITS);
    }

    @Override
    public boolean sequence(long[] index, int[] symbols) {
        for (int position = 0, left = room; position < steps.length; position++) {
            int[] row = steps[position];
            int exponent = rows[position][left] >>> MANTISSA_BITS;
            int limb = exponent / Bits.LIMB;
            int shift = exponent % Bits.LIMB;
            int top = (int) (index[limb] >>> shift | index[limb + 1] << Bits.LIMB - shift) & MANTISSA;
            int rest = top;
            int symbol = 0;
            for (int share;
                    symbol < row.length && (share = share(row[symbol], rows[position + 1], left, exponent)) <= rest;
                    symbol++) {
                rest -= share;
            }
            if (symbol == row.length) {
                return false;
            }
            long changed = top ^ rest;
            index[limb] ^= changed << shift & Bits.MASK;
            index[limb + 1] ^= changed >>> Bits.LIMB - shift;
            symbols[position] = symbol;
            left -= row[symbol];
        }
        return Bits.isZero(index);
    }

    @Override
    public void index(int[] symbols, long[] index) {
        for (int position = 0, left = room; position < steps.length; position++) {
            int exponent = rows[position][left] >>> MANTISSA_BITS;
            long offset = offset(steps[position], rows[position + 1], left, symbols[position], exponent);
            int limb = exponent / Bits.LIMB;
            int shift = exponent % Bits.LIMB;
            index[limb] += offset << shift & Bits.MASK;
            for (long carry = offset >>> Bits.LIMB - shift; (carry += index[limb] >>> Bits.LIMB) != 0; carry = 0) {
                index[limb++] &= Bits.MASK;
                index[limb] += carry;
            }
            left -= steps[position][symbols[position]];
        }
    }
}
