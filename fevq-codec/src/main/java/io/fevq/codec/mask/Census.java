package io.fevq.codec.mask;

import java.util.OptionalDouble;

/** What a pass over the unmasked values of an array, or of a part of it, has found. */
public final class Census {
    /** Numbers that people write for "no data", by magnitude. */
    private static final double[] SENTINELS = {
        999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999, 32767, 32768
    };

    private static final double HUGE = 1e15;

    long unmasked;
    boolean varies;
    long pattern;

    /** The value of largest magnitude, how often it stands, and the next magnitude; the last two only if suspect. */
    double extreme;

    long repeats;
    double runnerUp;

    void clear() {
        unmasked = 0;
        varies = false;
        extreme = 0;
        repeats = 0;
        runnerUp = 0;
    }

    void add(Census other) {
        if (other.unmasked == 0) {
            return;
        }
        varies |= other.varies || unmasked > 0 && pattern != other.pattern;
        pattern = other.pattern;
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
        return !varies;
    }

    /** The bits of some unmasked value, or zero. */
    public long pattern() {
        return unmasked == 0 ? 0 : pattern;
    }

    /** The largest magnitude. */
    public double peak() {
        return Math.abs(extreme);
    }

    /** A value that stands apart from all others and is huge, or is a usual mark and repeats. */
    public OptionalDouble suspectedFill() {
        boolean apart = peak() >= HUGE ? peak() > 1e4 * runnerUp : repeats > 1 && peak() > 1.1 * runnerUp;
        return isSuspect(peak()) && apart && varies && runnerUp > 0
                ? OptionalDouble.of(extreme)
                : OptionalDouble.empty();
    }
}
