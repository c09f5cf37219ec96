package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;

/** One exact number per option, each a whole multiple of a common unit. */
sealed interface Column permits Column.Integers, Column.Doubles, DecimalColumn {
    /** The number of an option, in units. */
    BigInteger units(int option);

    /** The worth of one unit. */
    BigDecimal unit();

    /** The exact sum over the given options, in units. */
    default BigInteger sum(int[] options) {
        BigInteger sum = BigInteger.ZERO;
        for (int option : options) {
            sum = sum.add(units(option));
        }
        return sum;
    }

    default BigDecimal value(BigInteger units) {
        BigDecimal value = new BigDecimal(units).multiply(unit()).stripTrailingZeros();
        return value.scale() < 0 ? value.setScale(0) : value;
    }

    /** Numbers whose count of units fits a long. */
    record Integers(long[] values, BigDecimal unit) implements Column {
        @Override
        public BigInteger units(int option) {
            return BigInteger.valueOf(values[option]);
        }

        @Override
        public BigInteger sum(int[] options) {
            long high = 0;
            long low = 0;
            for (int option : options) {
                high += values[option] >> 32;
                low += values[option] & 0xFFFF_FFFFL;
            }
            return BigInteger.valueOf(high).shiftLeft(32).add(BigInteger.valueOf(low));
        }
    }

    /** Doubles taken as the binary fractions they are; the unit is two to the exponent. */
    record Doubles(double[] values, int exponent) implements Column {
        static Doubles of(double[] values) {
            int least = Integer.MAX_VALUE;
            for (double value : values) {
                if (value != 0) {
                    least = Math.min(least, exponentOf(value) + Long.numberOfTrailingZeros(mantissaOf(value)));
                }
            }
            return new Doubles(values, least == Integer.MAX_VALUE ? 0 : least);
        }

        private static int exponentOf(double value) {
            return Math.max(Math.getExponent(value), Double.MIN_EXPONENT) - 52;
        }

        private static long mantissaOf(double value) {
            long fraction = Double.doubleToRawLongBits(value) & (1L << 52) - 1;
            return Math.abs(value) < Double.MIN_NORMAL ? fraction : fraction | 1L << 52;
        }

        @Override
        public BigInteger units(int option) {
            double value = values[option];
            long mantissa = value < 0 ? -mantissaOf(value) : mantissaOf(value);
            return BigInteger.valueOf(mantissa).shiftLeft(exponentOf(value) - exponent);
        }

        @Override
        public BigDecimal unit() {
            return new BigDecimal(Math.scalb(1.0, exponent));
        }
    }
}
