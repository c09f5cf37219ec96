package io.fevq.knapsack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * The costs of a problem as the solvers see them: each option's excess over the cheapest of its group, in longs whose
 * totals cannot overflow. Where the exact numbers are too wide, low bits are dropped, rounding costs up and budgets
 * down, so that a plan that fits here always fits as written.
 *
 * @param shift how many low bits were dropped; zero when the excesses are exact
 * @param least the exact cost of the cheapest plan, in units
 * @param spread the exact cost of the dearest plan less that of the cheapest, in units
 */
record Costs(Column exact, long[] excess, int shift, BigInteger least, BigInteger spread) {
    private static final int TOTAL_BITS = 61;

    static Costs of(int[] starts, Column exact) {
        Costs narrow = exact instanceof Column.Integers integers ? narrow(starts, integers) : null;
        return narrow != null ? narrow : wide(starts, exact);
    }

    private static @Nullable Costs narrow(int[] starts, Column.Integers exact) {
        long[] values = exact.values();
        long[] excess = new long[values.length];
        int[] cheapest = new int[starts.length - 1];
        long spread = 0;
        for (int group = 0; group < cheapest.length; group++) {
            int low = starts[group];
            long most = values[low];
            for (int i = low + 1; i < starts[group + 1]; i++) {
                low = values[i] < values[low] ? i : low;
                most = Math.max(most, values[i]);
            }
            spread += most - values[low];
            if ((spread | most - values[low]) >>> TOTAL_BITS != 0) {
                return null;
            }
            for (int i = starts[group]; i < starts[group + 1]; i++) {
                excess[i] = values[i] - values[low];
            }
            cheapest[group] = low;
        }
        return new Costs(exact, excess, 0, exact.sum(cheapest), BigInteger.valueOf(spread));
    }

    private static Costs wide(int[] starts, Column exact) {
        BigInteger[] cheapest = new BigInteger[starts.length - 1];
        BigInteger least = BigInteger.ZERO;
        BigInteger spread = BigInteger.ZERO;
        for (int group = 0; group < cheapest.length; group++) {
            BigInteger low = exact.units(starts[group]);
            BigInteger high = low;
            for (int i = starts[group] + 1; i < starts[group + 1]; i++) {
                BigInteger units = exact.units(i);
                low = low.min(units);
                high = high.max(units);
            }
            cheapest[group] = low;
            least = least.add(low);
            spread = spread.add(high.subtract(low));
        }
        int shift = Math.max(0, spread.bitLength() - TOTAL_BITS);
        long[] excess = new long[starts[cheapest.length]];
        for (int group = 0; group < cheapest.length; group++) {
            for (int i = starts[group]; i < starts[group + 1]; i++) {
                excess[i] = -cheapest[group]
                        .subtract(exact.units(i))
                        .shiftRight(shift)
                        .longValue();
            }
        }
        return new Costs(exact, excess, shift, least, spread);
    }

    /** What a budget leaves after the cheapest plan, in units; never more than the dearest plan needs. */
    BigInteger room(BigDecimal budget) {
        BigDecimal checked = DecimalColumn.checked(budget);
        BigInteger room = checked.divide(exact.unit(), 0, RoundingMode.FLOOR)
                .toBigInteger()
                .subtract(least);
        if (room.signum() < 0) {
            throw new InfeasibleBudgetException(budget, exact.value(least));
        }
        return room.min(spread);
    }

    /** The room on the scale of {@link #excess}. */
    long capacity(BigInteger room) {
        return shift > 0 && room.equals(spread)
                ? 1L << TOTAL_BITS + 1
                : room.shiftRight(shift).longValue();
    }

    /** The worth of one step of {@link #excess}. */
    double step() {
        return shift == 0
                ? exact.unit().doubleValue()
                : exact.unit()
                        .multiply(new BigDecimal(BigInteger.ONE.shiftLeft(shift)))
                        .doubleValue();
    }
}
