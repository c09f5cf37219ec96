package io.fevq.codec.minimal;

import java.math.BigDecimal;

/** The type of one value: an element, a part of a complex one, or a byte of an opaque one. */
public record ValueType(Feature kind, int bits) {
    private static final Feature[] KINDS = {
        Feature.FLOAT, Feature.BFLOAT, Feature.SIGNED, Feature.UNSIGNED, Feature.COMPLEX, Feature.OPAQUE
    };

    static ValueType of(int kind, int elementBits) {
        return switch (KINDS[kind]) {
            case COMPLEX -> new ValueType(Feature.COMPLEX, elementBits / 2);
            case OPAQUE -> new ValueType(Feature.OPAQUE, 8);
            default -> new ValueType(KINDS[kind], elementBits);
        };
    }

    boolean fitsFloat() {
        return bits <= (isInteger() ? 24 : 32);
    }

    public double value(long pattern) {
        if (kind == Feature.SIGNED) {
            return rank(pattern);
        }
        if (isInteger()) {
            return Double.parseDouble(Long.toUnsignedString(pattern));
        }
        int fractionBits = fractionBits();
        long fraction = pattern & ((1L << fractionBits) - 1);
        int exponent = (int) (pattern >>> fractionBits) & (2 * bias() + 1);
        double sign = (pattern >>> (bits - 1) & 1) == 1 ? -1 : 1;
        if (exponent == 2 * bias() + 1 && (fractionBits != 3 || fraction == 7)) {
            return fraction == 0 ? sign * Double.POSITIVE_INFINITY : Double.NaN;
        }
        long significand = exponent == 0 ? fraction : fraction + (1L << fractionBits);
        return sign * Math.scalb((double) significand, Math.max(exponent, 1) - bias() - fractionBits);
    }

    /** Rounds a value to the type, within its finite range. */
    public long pattern(double value) {
        if (isInteger()) {
            BigDecimal half = new BigDecimal(Math.pow(2, bits - 1));
            BigDecimal rank = new BigDecimal(round(value)).subtract(kind == Feature.SIGNED ? BigDecimal.ZERO : half);
            return ofRank(rank.min(half.subtract(BigDecimal.ONE)).longValueExact());
        }
        double magnitude = Math.abs(round(value));
        int exponent = Math.max(Math.getExponent(magnitude), 1 - bias());
        long significand = (long) Math.scalb(magnitude, fractionBits() - exponent);
        long sign = Math.copySign(1, value) < 0 ? signBit() : 0;
        return sign | (((exponent + bias() - 1L) << fractionBits()) + significand);
    }

    public long rank(long pattern) {
        if (isInteger()) {
            return kind == Feature.SIGNED ? pattern << (64 - bits) >> (64 - bits) : pattern - signBit();
        }
        return (pattern & signBit()) == 0 ? pattern : -1 - (pattern - signBit());
    }

    /** Returns the pattern that has a rank. */
    public long ofRank(long rank) {
        if (isInteger()) {
            return (kind == Feature.SIGNED ? rank : rank + signBit()) & (-1L >>> (64 - bits));
        }
        return rank >= 0 ? rank : signBit() | (-1 - rank);
    }

    private long signBit() {
        return 1L << (bits - 1);
    }

    private double round(double value) {
        if (isInteger()) {
            double lowest = kind == Feature.SIGNED ? -Math.pow(2, bits - 1) : 0;
            return Math.max(lowest, Math.min(lowest + Math.pow(2, bits) - 1, Math.rint(value)));
        }
        double spacing = Math.scalb(1.0, Math.max(Math.getExponent(value), 1 - bias()) - fractionBits());
        double highest = fractionBits() == 3 ? 448 : Math.scalb(2 - Math.scalb(1.0, -fractionBits()), bias());
        return Math.max(-highest, Math.min(highest, Math.rint(value / spacing) * spacing));
    }

    public boolean isInteger() {
        return kind == Feature.SIGNED || kind == Feature.UNSIGNED || kind == Feature.OPAQUE;
    }

    private int fractionBits() {
        return switch (bits) {
            case 8 -> kind == Feature.BFLOAT ? 2 : 3;
            case 16 -> kind == Feature.BFLOAT ? 7 : 10;
            case 32 -> 23;
            default -> 52;
        };
    }

    private int bias() {
        return (1 << (bits - fractionBits() - 2)) - 1;
    }
}
