package io.fevq.codec.values;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The energies of a signal and of its error, each kept as a logarithm so that no magnitude overflows. */
public final class ErrorSum {
    private static final double EMPTY = Double.NEGATIVE_INFINITY;

    /** The decibels in an octave of energy. */
    public static final double DECIBELS = 3.010299956639812;

    private double logSignal = EMPTY;
    private double logNoise = EMPTY;

    /** The signal's mean, and the logarithm of its energy about that mean. */
    private double mean;

    private double logSpread = EMPTY;
    /** Over the buffers added, the logarithm of the sum of each one's count times the fourth root of its mean squared error. */
    private double logRoots = EMPTY;

    private double maxError;
    private long values;
    private long mismatches;

    public void clear() {
        logSignal = EMPTY;
        logNoise = EMPTY;
        maxError = 0;
        mean = 0;
        logSpread = EMPTY;
        logRoots = EMPTY;
        values = 0;
        mismatches = 0;
    }

    /** Adds finite values, but for the skipped ones. Both buffers are overwritten. */
    public void add(ValueBuffer original, ValueBuffer other, boolean @Nullable [] skip, float[] scratch) {
        int count = original.count();
        Kernels kernels = original.kernels;
        if (skip != null) {
            original.clear(skip);
            other.clear(skip);
        }
        float energy = original.isWide() ? 0 : kernels.energy(original.narrow, 0, count);
        addSpread(original, energy, skip, scratch);
        if (!original.isWide() && !other.isWide()) {
            kernels.multiplyAdd(other.narrow, -1, original.narrow, scratch, count);
            float worst = kernels.peak(scratch, 0, count);
            if (worst > 0x1p-50f && worst < ValueBuffer.SAFE && energy > 0x1p-80f && energy < 0x1p80f) {
                logSignal = sum(logSignal, Log2.of(energy));
                addNoise(Log2.of(kernels.energy(scratch, 0, count)), count);
                maxError = Math.max(maxError, worst);
                return;
            }
        }
        int exponent = original.less(other, null, scratch);
        if (exponent != ValueBuffer.SILENT) {
            addNoise(Log2.of(kernels.energy(scratch, 0, count)) + 2 * exponent, count);
            maxError = Math.max(maxError, Math.scalb((double) kernels.peak(scratch, 0, count), exponent));
        }
        exponent = original.centered(Center.ZERO, null, scratch, other);
        if (exponent != ValueBuffer.SILENT) {
            logSignal = sum(logSignal, Log2.of(kernels.energy(scratch, 0, count)) + 2 * exponent);
        }
    }

    private void addNoise(double log, int count) {
        logNoise = sum(logNoise, log);
        logRoots = sum(logRoots, (log + 3 * Log2.of(count)) / 4);
    }

    private void addSpread(ValueBuffer signal, float aboutZero, boolean @Nullable [] skip, float[] scratch) {
        int count = signal.count();
        if (skip == null && !signal.isWide()) {
            Kernels kernels = signal.kernels;
            Arrays.fill(scratch, 0, count, 1f / count);
            float middle = kernels.dot(signal.narrow, scratch, 0, count);
            float energy = aboutZero - count * middle * middle;
            if (!(energy > aboutZero / 2)) {
                kernels.affine(signal.narrow, 0, scratch, 0, count, 1, -middle);
                energy = kernels.energy(scratch, 0, count);
            }
            // Far from zero, the float mean is too coarse beside the spread.
            if (energy > 0x1p-80f && energy < 0x1p80f && energy > 0x1p-16f * count * middle * middle) {
                merge(count, middle, Log2.of(energy));
                return;
            }
        }
        int live = 0;
        double first = 0;
        double peak = 0;
        for (int i = 0; i < count; i++) {
            if (skip == null || !skip[i]) {
                first = live++ == 0 ? signal.get(i) : first;
                double size = Math.abs(signal.get(i));
                peak = size > peak ? size : peak;
            }
        }
        int exponent = Math.max(Math.getExponent(peak), Double.MIN_EXPONENT);
        double factor = Math.scalb(1.0, -exponent);
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            double offset = skip != null && skip[i] ? 0 : signal.get(i) * factor - first * factor;
            sum += offset;
            squares += offset * offset;
        }
        if (live > 0) {
            double spread = squares - sum * sum / live;
            merge(live, (first * factor + sum / live) / factor, spread > 0 ? Log2.of(spread) + 2 * exponent : EMPTY);
        }
    }

    /** Joins in the spread of more values, after Chan, Golub and LeVeque. */
    private void merge(long count, double otherMean, double otherLogSpread) {
        if (count == 0) {
            return;
        }
        double share = (double) count / (double) (values + count);
        double halfGap = otherMean / 2 - mean / 2;
        double between = halfGap == 0 || values == 0
                ? EMPTY
                : 2 * Log2.of(Math.abs(halfGap)) + 2 + Log2.of(share * (double) values);
        logSpread = sum(sum(logSpread, otherLogSpread), between);
        mean = mean + halfGap * share + halfGap * share;
        values += count;
    }

    /** Adds an exact value to the signal's energy. It stays out of the variance, which it would flatter. */
    public void addApart(double value) {
        logSignal = value == 0 ? logSignal : sum(logSignal, 2 * Log2.of(Math.abs(value)));
    }

    /** Adds values that are zero and return so. */
    public void addZeros(long count) {
        merge(count, 0, EMPTY);
    }

    public void add(ErrorSum other) {
        logSignal = sum(logSignal, other.logSignal);
        logNoise = sum(logNoise, other.logNoise);
        logRoots = sum(logRoots, other.logRoots);
        maxError = Math.max(maxError, other.maxError);
        merge(other.values, other.mean, other.logSpread);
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
        return logNoise == EMPTY ? Double.POSITIVE_INFINITY : DECIBELS * (logSignal - logNoise);
    }

    /** The SNR against the signal's variance, to which an offset adds nothing. */
    public double varianceSnrDb() {
        return logNoise == EMPTY ? Double.POSITIVE_INFINITY : DECIBELS * (logSpread - logNoise);
    }

    /** The base-2 logarithm of the mean squared error. */
    public double logMeanSquare() {
        return logNoise - Log2.of((double) Math.max(values, 1));
    }

    /** The logarithm of a mean of the buffers' mean squared errors that is near their geometric one, yet bears a zero. */
    public double logTypicalSquare() {
        return 4 * (logRoots - Log2.of((double) Math.max(values, 1)));
    }

    public double maxError() {
        return maxError;
    }

    public long mismatches() {
        return mismatches;
    }
}
