package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A growing list of decimals at ten bytes each, so that millions fit a small heap. */
final class DecimalColumn implements Column {
    private static final int MAX_DIGITS = 100;
    private static final int MAX_EXPONENT = 150;
    private static final int MAX_SCALE = 450;
    private static final short SPILLED = Short.MIN_VALUE;
    private static final BigInteger[] POWERS = Stream.iterate(BigInteger.ONE, power -> power.multiply(BigInteger.TEN))
            .limit(MAX_SCALE + MAX_EXPONENT + 1)
            .toArray(BigInteger[]::new);

    private long[] mantissas = new long[16];
    private short[] scales = new short[16];
    private final List<BigDecimal> spilled = new ArrayList<>();
    private int size;
    private int finestScale = -MAX_EXPONENT;

    /** Returns the value in the form to store, or refuses one that the solvers' doubles cannot follow. */
    static BigDecimal checked(BigDecimal value) {
        if (value.signum() == 0) {
            return BigDecimal.ZERO;
        }
        if (value.precision() > MAX_DIGITS) {
            throw new IllegalArgumentException("a number may have at most " + MAX_DIGITS + " digits");
        }
        if ((long) value.precision() - value.scale() > MAX_EXPONENT || value.scale() > MAX_SCALE) {
            throw new IllegalArgumentException(
                    "a number must be under 1e" + MAX_EXPONENT + " and have at most " + MAX_SCALE + " decimals");
        }
        return value;
    }

    void add(BigDecimal value) {
        if (size == mantissas.length) {
            mantissas = Arrays.copyOf(mantissas, size + size / 2);
            scales = Arrays.copyOf(scales, mantissas.length);
        }
        if (value.precision() <= 18) {
            mantissas[size] = value.scaleByPowerOfTen(value.scale()).longValue();
            scales[size] = (short) value.scale();
        } else {
            mantissas[size] = spilled.size();
            scales[size] = SPILLED;
            spilled.add(value);
        }
        finestScale = Math.max(finestScale, value.scale());
        size++;
    }

    /** The numbers in the given order, as plain longs when they all fit. */
    Column arranged(int[] order) {
        DecimalColumn copy = new DecimalColumn();
        copy.mantissas = new long[size];
        copy.finestScale = finestScale;
        if (spilled.isEmpty() && scaleInto(copy.mantissas, order)) {
            return new Column.Integers(copy.mantissas, unit());
        }
        copy.scales = new short[size];
        copy.spilled.addAll(spilled);
        copy.size = size;
        for (int i = 0; i < size; i++) {
            copy.mantissas[i] = mantissas[order[i]];
            copy.scales[i] = scales[order[i]];
        }
        return copy;
    }

    private boolean scaleInto(long[] units, int[] order) {
        for (int i = 0; i < size; i++) {
            long value = mantissas[order[i]];
            for (int scale = scales[order[i]]; scale < finestScale && value != 0; scale++) {
                if (Math.abs(value) > Long.MAX_VALUE / 10) {
                    return false;
                }
                value *= 10;
            }
            units[i] = value;
        }
        return true;
    }

    @Override
    public BigInteger units(int option) {
        if (scales[option] == SPILLED) {
            BigDecimal value = spilled.get((int) mantissas[option]);
            return value.unscaledValue().multiply(POWERS[finestScale - value.scale()]);
        }
        return BigInteger.valueOf(mantissas[option]).multiply(POWERS[finestScale - scales[option]]);
    }

    @Override
    public BigDecimal unit() {
        return BigDecimal.valueOf(1, finestScale);
    }
}
