package io.fevq.codec.train;

import java.util.Arrays;

/**
 * A sample's mean and variance, as a whole and by column. Every block has its own step, so a loud block should not
 * speak for the rest: stretches far above the median energy are weighted down to it.
 */
final class Moments {
    private static final double LOUD = 16;

    final double mean;
    final double variance;

    /** The variance without any weighting, against which an array's error is called relative. */
    final double plainVariance;

    final double[] columnMeans;
    final double[] columnVariances;

    /** The weight of each unit. */
    final double[] weights;

    final int unit;

    /** Measures a sample whose weights change every {@code unit} values, a multiple of its width. */
    Moments(TrainingSample sample, int unit) {
        this.unit = unit;
        double[] values = sample.values();
        int width = sample.width();
        weights = weights(values, unit);
        double[] mass = new double[width];
        columnMeans = new double[width];
        for (int at = 0; at < values.length; at += unit) {
            addSums(values, at, Math.min(values.length, at + unit), weights[at / unit], mass);
        }
        double total = sum(mass);
        mean = total == 0 ? 0 : sum(columnMeans) / total;
        for (int column = 0; column < width; column++) {
            columnMeans[column] = mass[column] == 0 ? mean : columnMeans[column] / mass[column];
        }
        columnVariances = new double[width];
        double plain = 0;
        for (int at = 0; at < values.length; at += unit) {
            plain += addSquares(values, at, Math.min(values.length, at + unit), weights[at / unit]);
        }
        double spread = sum(columnVariances);
        for (int column = 0; column < width; column++) {
            spread += mass[column] * (columnMeans[column] - mean) * (columnMeans[column] - mean);
            columnVariances[column] /= mass[column] == 0 ? 1 : mass[column];
        }
        variance = total == 0 ? 0 : spread / total;
        plainVariance = plain / Math.max(1, live(values));
    }

    private static double[] weights(double[] values, int unit) {
        double[] energies = new double[(values.length + unit - 1) / unit];
        for (int i = 0; i < energies.length; i++) {
            energies[i] = energy(values, i * unit, Math.min(values.length, (i + 1) * unit));
        }
        double[] sorted = energies.clone();
        Arrays.sort(sorted);
        int silent = 0;
        while (silent < sorted.length - 1 && sorted[silent] == 0) {
            silent++;
        }
        double limit = LOUD * sorted[(silent + sorted.length) / 2];
        double[] weights = new double[energies.length];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = energies[i] > limit ? limit / energies[i] : 1;
        }
        return weights;
    }

    private static double energy(double[] values, int from, int to) {
        double energy = 0;
        for (int i = from; i < to; i++) {
            energy += Double.isNaN(values[i]) ? 0 : values[i] * values[i];
        }
        return energy;
    }

    private void addSums(double[] values, int from, int to, double weight, double[] mass) {
        for (int column = 0; column < mass.length; column++) {
            int live = 0;
            double sum = 0;
            for (int i = from + column; i < to; i += mass.length) {
                if (!Double.isNaN(values[i])) {
                    live++;
                    sum += values[i];
                }
            }
            mass[column] += weight * live;
            columnMeans[column] += weight * sum;
        }
    }

    private double addSquares(double[] values, int from, int to, double weight) {
        double plain = 0;
        for (int column = 0; column < columnMeans.length; column++) {
            double middle = columnMeans[column];
            double sum = 0;
            for (int i = from + column; i < to; i += columnMeans.length) {
                if (!Double.isNaN(values[i])) {
                    sum += (values[i] - middle) * (values[i] - middle);
                    plain += (values[i] - mean) * (values[i] - mean);
                }
            }
            columnVariances[column] += weight * sum;
        }
        return plain;
    }

    private static int live(double[] values) {
        int count = 0;
        for (double value : values) {
            count += Double.isNaN(value) ? 0 : 1;
        }
        return count;
    }

    private static double sum(double[] numbers) {
        double sum = 0;
        for (double number : numbers) {
            sum += number;
        }
        return sum;
    }
}
