package io.fevq.shaping;

import io.fevq.knapsack.Problem;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What each amplitude costs at each position: its transmit energy, (amplitude / gain)^2, and that energy in whole steps.
 * Steps are exact where the gains allow, and otherwise rounded up, so that no sequence is ever over its bound.
 */
final class Channel {
    /** Forgives the rounding of the divisions, and nothing a user would notice. */
    private static final double EXACT = 1e-12;

    private static final int MAX_LENGTH = 1 << 13;

    final int amplitudes;

    /** By position, one over the squared gain. */
    final double[] weights;

    /** The energy of the sequence of ones. */
    private final double floor;

    /** The energy in one step. */
    private final double unit;

    Channel(int ask, double[] gains) {
        if (ask < 4 || ask > 64 || ask % 2 != 0) {
            throw new IllegalArgumentException("M-ASK needs an even M from 4 to 64, not " + ask);
        }
        checkLength(gains.length);
        amplitudes = ask / 2;
        weights = new double[gains.length];
        for (int position = 0; position < gains.length; position++) {
            if (!(gains[position] >= 1e-30 && gains[position] <= 1e30)) {
                throw new IllegalArgumentException(
                        "gain " + (position + 1) + " is " + gains[position] + "; it must be from 1e-30 to 1e30");
            }
            weights[position] = 1 / (gains[position] * gains[position]);
        }
        floor = Arrays.stream(weights).sum();
        unit = unitFor(ask);
    }

    static double[] flat(int length) {
        checkLength(length);
        return DoubleStream.generate(() -> 1).limit(length).toArray();
    }

    private static void checkLength(int length) {
        if (length < 1 || length > MAX_LENGTH) {
            throw new IllegalArgumentException("the length must be from 1 to " + MAX_LENGTH + ", not " + length);
        }
    }

    /** A whole fraction of a strong position's first step, as fine as keeps the tables small, or coarser if that is exact. */
    private double unitFor(int ask) {
        double[] sorted = weights.clone();
        Arrays.sort(sorted);
        double first = 8 * sorted[sorted.length / 4];
        double steps = Math.max(Math.min(0x1p20 / weights.length, 0x1p16), 8.0 * weights.length);
        int finest = (int) Math.max(2, steps / (weights.length * ask * ask / 48.0));
        for (int parts = 1; parts < finest; parts++) {
            double perUnit = 8 * parts / first;
            if (Arrays.stream(weights)
                    .allMatch(weight -> Math.abs(weight * perUnit / Math.rint(weight * perUnit) - 1) < EXACT)) {
                return first / parts;
            }
        }
        return first / finest;
    }

    boolean isFlat() {
        return Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
    }

    double energy(int position, int symbol) {
        return weights[position] * (2 * symbol + 1) * (2 * symbol + 1);
    }

    int[][] steps() {
        int[][] steps = new int[weights.length][amplitudes];
        for (int position = 0; position < steps.length; position++) {
            double weight = weights[position];
            Arrays.setAll(steps[position], symbol ->
                    (int) Math.min(1 << 30, Math.ceil(4 * symbol * (symbol + 1) * weight / unit * (1 - EXACT))));
        }
        return steps;
    }

    long budgetFor(double energy) {
        if (!(energy * (1 + EXACT) >= floor)) {
            throw new IllegalArgumentException("the set is empty: the energy bound is " + energy
                    + " and the least that any sequence has is " + floor);
        }
        return (long) ((energy * (1 + EXACT) - floor) / unit);
    }

    double energyOf(long budget) {
        return floor + (double) budget * unit;
    }

    /** The sequences within an energy bound, with costs so fine that rounding plays no part. */
    Problem problem(double maxEnergy, long budget) {
        long[] costs = new long[weights.length * amplitudes];
        Arrays.setAll(costs, i -> (long)
                (Math.min(2, energy(i / amplitudes, i % amplitudes) / maxEnergy / (1 + 2 * EXACT)) * (double) budget));
        return Problem.of(
                IntStream.generate(() -> amplitudes).limit(weights.length).toArray(), costs, new double[costs.length]);
    }
}
