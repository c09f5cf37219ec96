package io.fevq.codec.values;

import io.fevq.codec.DataType;

/**
 * One type's values as <em>patterns</em>, which are their bits, as doubles, and as <em>ranks</em>: signed numbers that order as the values do and differ by one between neighbours. Immutable.
 */
public final class ValueBits {
    private enum Form {
        SINGLE,
        DOUBLE,
        HALF,
        BRAIN,
        E4M3,
        E5M2,
        SIGNED,
        UNSIGNED
    }

    private final Form form;
    private final int bits;
    private final long signBit;

    public ValueBits(DataType type) {
        bits = type.valueType().bits();
        signBit = 1L << bits - 1;
        form = switch (type.valueType().kind()) {
            case SIGNED -> Form.SIGNED;
            case UNSIGNED -> Form.UNSIGNED;
            case BRAIN_FLOAT -> bits == 8 ? Form.E5M2 : Form.BRAIN;
            default -> bits == 8 ? Form.E4M3 : bits == 16 ? Form.HALF : bits == 32 ? Form.SINGLE : Form.DOUBLE;
        };
    }

    public int bits() {
        return bits;
    }

    public boolean isInteger() {
        return form == Form.SIGNED || form == Form.UNSIGNED;
    }

    /** Whether the type has values that no double holds. */
    public boolean passesDoubles() {
        return isInteger() && bits > 53;
    }

    public long signBit() {
        return signBit;
    }

    public double value(long pattern) {
        return form == Form.SINGLE ? Float.intBitsToFloat((int) pattern) : otherValue(pattern);
    }

    private double otherValue(long pattern) {
        if (form == Form.DOUBLE) {
            return Double.longBitsToDouble(pattern);
        }
        if (form == Form.SIGNED) {
            return (double) (pattern << -bits >> -bits);
        }
        if (form == Form.UNSIGNED) {
            return pattern < 0 ? 2 * (double) (pattern >>> 1 | pattern & 1) : (double) pattern;
        }
        if (bits == 8) {
            return byteFloats().value((int) pattern);
        }
        return form == Form.HALF ? HalfFloats.fromHalf((int) pattern) : HalfFloats.fromBrain((int) pattern);
    }

    /** The pattern of the nearest value. A finite number gives a finite value. */
    public long pattern(double value) {
        return form == Form.SINGLE ? Float.floatToRawIntBits(narrowed(value)) & 0xFFFF_FFFFL : otherPattern(value);
    }

    private ByteFloats byteFloats() {
        return form == Form.E4M3 ? ByteFloats.E4M3 : ByteFloats.E5M2;
    }

    private static float narrowed(double value) {
        float narrow = (float) value;
        return Float.isInfinite(narrow) && Double.isFinite(value) ? Math.copySign(Float.MAX_VALUE, narrow) : narrow;
    }

    private long otherPattern(double value) {
        if (form == Form.DOUBLE) {
            return Double.doubleToRawLongBits(value);
        }
        if (isInteger()) {
            double whole = Math.rint(value);
            long rank = form == Form.SIGNED
                    ? (long) whole
                    : whole >= 0x1p63
                            ? (long) (whole - 0x1p63) + Long.MIN_VALUE - signBit
                            : Math.max(0, (long) whole) - signBit;
            return ofRank(
                    whole >= 2 * Math.abs((double) signBit)
                            ? signBit - 1
                            : Math.min(Math.max(rank, -signBit), signBit - 1));
        }
        if (bits == 8) {
            return byteFloats().pattern(value);
        }
        return (form == Form.HALF ? HalfFloats.toHalf(narrowed(value)) : HalfFloats.toBrain(narrowed(value))) & 0xFFFF;
    }

    /** Unsigned integers rank from the least signed number of their size. */
    public long rank(long pattern) {
        long signed = (form == Form.UNSIGNED ? pattern ^ signBit : pattern) << -bits >> -bits;
        return isInteger() ? signed : signed ^ (signed >> 63 & signBit - 1);
    }

    public long ofRank(long rank) {
        long pattern =
                form == Form.UNSIGNED ? rank ^ signBit : form == Form.SIGNED ? rank : rank ^ (rank >> 63 & signBit - 1);
        return pattern & -1L >>> -bits;
    }

    /** How far the type's values are apart around a magnitude. */
    public double spacing(double magnitude) {
        long pattern = pattern(magnitude);
        return isInteger() ? 1 : Math.abs(value(pattern == 0 ? 1 : pattern - 1) - value(pattern));
    }
}
