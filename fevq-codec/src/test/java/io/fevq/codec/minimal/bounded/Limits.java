package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Set;

/** The range and the digits that values are held to. */
public final class Limits {
    private final Set<Feature> met;
    private final ValueType type;
    private final long least;
    private final long greatest;
    private final boolean hasDigits;
    private final int decimals;
    private final int significant;

    public Limits(Bits in, ValueType type, Set<Feature> met) {
        this.met = met;
        this.type = type;
        least = in.bits(type.bits());
        greatest = in.bits(type.bits());
        hasDigits = in.flag();
        decimals = hasDigits ? in.u() : 0;
        significant = hasDigits ? in.u() : 0;
    }

    public long[] limitAll(double[] values) {
        return Arrays.stream(values).mapToLong(this::limit).toArray();
    }

    /** Returns the limited value's pattern. */
    long limit(double value) {
        double clamped = clamp(value);
        long pattern = type.pattern(hasDigits ? clamp(roundToDigits(clamped)) : clamped);
        return type.isInteger() && type.bits() > 53 ? clampRank(type.rank(pattern)) : pattern;
    }

    /** Limits the value of a rank. A double need not hold it, so it becomes one only to be rounded to digits. */
    long limitRank(long rank) {
        long pattern = clampRank(rank);
        return hasDigits ? limit(type.value(pattern)) : pattern;
    }

    private long clampRank(long rank) {
        return type.ofRank(Math.max(type.rank(least), Math.min(type.rank(greatest), rank)));
    }

    private double clamp(double value) {
        return Math.max(type.value(least), Math.min(type.value(greatest), value));
    }

    private double roundToDigits(double value) {
        BigDecimal exact = new BigDecimal(value);
        int wholeDigits = exact.precision() - exact.scale();
        int scale = significant > 0 ? Math.min(decimals, significant - wholeDigits) : decimals;
        met.add(scale < decimals ? Feature.SIGNIFICANT_DIGITS : Feature.DECIMALS);
        return Double.parseDouble(exact.setScale(scale, RoundingMode.HALF_EVEN).toString());
    }
}
