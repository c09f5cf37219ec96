package io.fevq.knapsack;

import java.math.BigInteger;

/** The greatest common divisor of the differences within groups. Totals can only differ by multiples of it. */
final class Grain {
    private Grain() {}

    /** In units; one if there are no differences, or if the numbers are too wide for it to matter. */
    static BigInteger of(Problem problem, Column column) {
        BigInteger grain = BigInteger.ZERO;
        for (int group = 0; group < problem.groups() && !grain.equals(BigInteger.ONE); group++) {
            int first = problem.starts[group];
            for (int option = first + 1; option < problem.starts[group + 1]; option++) {
                BigInteger difference = column.units(option).subtract(column.units(first));
                if (difference.bitLength() > 48 && column instanceof Column.Doubles) {
                    return BigInteger.ONE;
                }
                grain = grain.signum() > 0 && difference.mod(grain).signum() == 0 ? grain : grain.gcd(difference);
            }
        }
        return grain.max(BigInteger.ONE);
    }
}
