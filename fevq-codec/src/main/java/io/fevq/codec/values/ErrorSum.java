package io.fevq.codec.values;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;

/** The energies of a signal and of its error, each kept as a logarithm so that no magnitude overflows. */
public final class ErrorSum {
    private static final double EMPTY = Double.NEGATIVE_INFINITY;

    private double logSignal = EMPTY;
    private double logNoise = EMPTY;
    private double maxError;
    private long values;
    private long mismatches;

    public void clear() {
        logSignal = EMPTY;
        logNoise = EMPTY;
        maxError = 0;
        values = 0;
        mismatches = 0;
    }

    /** Adds finite samples, of which {@code live} count and the rest are zero in both. Overwrites the other. */
    public void add(ValueBuffer original, ValueBuffer other, int live, float[] scratch) {
        values += live;
        int count = original.count();
        Kernels kernels = original.kernels;
        if (!original.isWide() && !other.isWide()) {
            kernels.multiplyAdd(other.narrow, -1, original.narrow, scratch, count);
            float worst = kernels.peak(scratch, 0, count);
            float energy = kernels.energy(original.narrow, 0, count);
            if (worst > 0x1p-50f && worst < ValueBuffer.SAFE && energy > 0x1p-80f && energy < 0x1p80f) {
                logSignal = sum(logSignal, Log2.of(energy));
                logNoise = sum(logNoise, Log2.of(kernels.energy(scratch, 0, count)));
                maxError = Math.max(maxError, worst);
                return;
            }
        }
        int exponent = original.less(other, null, scratch);
        if (exponent != ValueBuffer.SILENT) {
            logNoise = sum(logNoise, Log2.of(kernels.energy(scratch, 0, count)) + 2 * exponent);
            maxError = Math.max(maxError, Math.scalb((double) kernels.peak(scratch, 0, count), exponent));
        }
        exponent = original.centered(Center.ZERO, null, scratch, other);
        if (exponent != ValueBuffer.SILENT) {
            logSignal = sum(logSignal, Log2.of(kernels.energy(scratch, 0, count)) + 2 * exponent);
        }
    }

    public void add(ErrorSum other) {
        logSignal = sum(logSignal, other.logSignal);
        logNoise = sum(logNoise, other.logNoise);
        maxError = Math.max(maxError, other.maxError);
        values += other.values;
        mismatches += other.mismatches;
    }

    public void addMismatch() {
        mismatches++;
    }

    private static double sum(double a, double b) {
        double high = Math.max(a, b);
        double low = Math.min(a, b);
        return low == EMPTY || high - low > 60 ? high : high + Log2.of(1 + Log2.pow(low - high));
    }

    public double snrDb() {
        return logNoise == EMPTY ? Double.POSITIVE_INFINITY : 3.010299956639812 * (logSignal - logNoise);
    }

    /** The base-2 logarithm of the mean squared error. */
    public double logMeanSquare() {
        return logNoise - Log2.of((double) Math.max(values, 1));
    }

    public double maxError() {
        return maxError;
    }

    public long mismatches() {
        return mismatches;
    }
}
