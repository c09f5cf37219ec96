package io.fevq.codec.mask;

import io.fevq.codec.Digits;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueLimits;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a pass over the unmasked values of an array, or of a part of it, has found. */
public final class Census {
    /** Numbers that people write for "no data", by magnitude. */
    private static final double[] SENTINELS = {
        999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999, 32767, 32768
    };

    private static final double HUGE = 1e15;

    long unmasked;
    long zeros;
    long maskedZeros;

    /** The {@link ValueBits#rank}s of the least and the greatest value. */
    long lowRank = Long.MAX_VALUE;

    long highRank = Long.MIN_VALUE;

    /** Over stretches of a block's length: their number, and the sum and the greatest of their variances' logarithms, and of those logarithms' squares the sum. */
    private long stretches;

    private double loudness;
    private double loudest = Double.NEGATIVE_INFINITY;
    private double loudnessSquares;

    /** The value of largest magnitude, how often it stands, and the next magnitude; the last two only if suspect. */
    double extreme;

    long repeats;
    double runnerUp;

    void clear() {
        unmasked = 0;
        zeros = 0;
        maskedZeros = 0;
        lowRank = Long.MAX_VALUE;
        highRank = Long.MIN_VALUE;
        stretches = 0;
        loudness = 0;
        loudest = Double.NEGATIVE_INFINITY;
        loudnessSquares = 0;
        extreme = 0;
        repeats = 0;
        runnerUp = 0;
    }

    /** This census for the same places, with values of about the given largest magnitude. */
    public Census withPeak(double peak) {
        Census scaled = new Census();
        scaled.unmasked = unmasked;
        scaled.lowRank = lowRank;
        scaled.highRank = highRank;
        scaled.extreme = peak;
        return scaled;
    }

    void see(double value, long rank) {
        lowRank = Math.min(lowRank, rank);
        highRank = Math.max(highRank, rank);
        zeros += value == 0 ? 1 : 0;
        double magnitude = Math.abs(value);
        if (value == extreme) {
            repeats++;
        } else if (magnitude > peak()) {
            runnerUp = peak();
            extreme = value;
            repeats = 1;
        } else if (magnitude > runnerUp) {
            runnerUp = magnitude;
        }
    }

    /** Notes a stretch by the logarithm of its variance. */
    void hear(double logVariance) {
        stretches++;
        loudness += logVariance;
        loudnessSquares += logVariance * logVariance;
        loudest = Math.max(loudest, logVariance);
    }

    void add(Census other) {
        maskedZeros += other.maskedZeros;
        if (other.unmasked == 0) {
            return;
        }
        zeros += other.zeros;
        lowRank = Math.min(lowRank, other.lowRank);
        highRank = Math.max(highRank, other.highRank);
        stretches += other.stretches;
        loudness += other.loudness;
        loudnessSquares += other.loudnessSquares;
        loudest = Math.max(loudest, other.loudest);
        unmasked += other.unmasked;
        runnerUp = Math.max(runnerUp, other.runnerUp);
        if (Math.abs(other.extreme) > peak()) {
            runnerUp = Math.max(runnerUp, peak());
            extreme = other.extreme;
            repeats = other.repeats;
        } else if (other.extreme == extreme) {
            repeats += other.repeats;
        } else {
            runnerUp = Math.max(runnerUp, Math.abs(other.extreme));
        }
    }

    static boolean isSuspect(double magnitude) {
        for (double sentinel : SENTINELS) {
            if ((float) magnitude == (float) sentinel) {
                return true;
            }
        }
        return magnitude >= HUGE;
    }

    /** Whether all unmasked values have one bit pattern. */
    public boolean isConstant() {
        return lowRank >= highRank;
    }

    /** The bits of the least unmasked value, or zero. */
    public long pattern(ValueBits type) {
        return unmasked == 0 ? 0 : type.ofRank(lowRank);
    }

    /** The range of the unmasked values, or of zero alone if there are none. */
    public ValueLimits limits(ValueBits type, @Nullable Digits digits) {
        return unmasked == 0
                ? new ValueLimits(type, type.rank(0), type.rank(0), null)
                : new ValueLimits(type, lowRank, highRank, digits);
    }

    public long unmasked() {
        return unmasked;
    }

    /** How many zeros are not masked. */
    public long zeros() {
        return zeros;
    }

    public long maskedZeros() {
        return maskedZeros;
    }

    /** The standard deviation of the stretches' loudness, in octaves of variance; infinite if none was heard. */
    public double unevenness() {
        double mean = loudness / (double) stretches;
        return stretches == 0
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(Math.max(0, loudnessSquares / (double) stretches - mean * mean));
    }

    /** How many octaves of variance the loudest stretch lies above the usual one. */
    public double loudestExcess() {
        return stretches == 0 ? 0 : loudest - loudness / (double) stretches;
    }

    /** The largest magnitude. */
    public double peak() {
        return Math.abs(extreme);
    }

    /** A value that stands apart from all others and is huge, or is a usual mark and repeats. */
    public OptionalDouble suspectedFill() {
        boolean apart = peak() >= HUGE ? peak() > 1e4 * runnerUp : repeats > 1 && peak() > 1.1 * runnerUp;
        return isSuspect(peak()) && apart && !isConstant() && runnerUp > 0
                ? OptionalDouble.of(extreme)
                : OptionalDouble.empty();
    }
}
