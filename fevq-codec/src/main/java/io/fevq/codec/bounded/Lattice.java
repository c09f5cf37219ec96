package io.fevq.codec.bounded;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueLimits;

/**
 * How values become whole numbers and back.
 *
 * @param unit by kind: the ranks to a number, the distance between numbers, the decimals, the octaves between numbers, or nothing
 * @param origin the value of the number zero, if the kind is uniform
 */
public record Lattice(Kind kind, double unit, double origin) {
    /** The ordinal is the code in the file. */
    public enum Kind {
        /** An integer's rank, divided by the unit. */
        WHOLE,
        /** Evenly spaced values. */
        UNIFORM,
        /** Values with so many decimals. */
        DECIMAL,
        /** Magnitudes in even ratios, with the signs and zeros apart. */
        LOGARITHMIC,
        /** A float's own bits, with the sign apart. */
        BITS
    }

    private static final int PLUS = 0;
    private static final int MINUS = 1;
    static final int ZERO = 2;

    /** Numbers stay under this, so that differences cannot overflow. */
    private static final double MOST = 0x1p61;

    /** How many symbols the signs have; one if they are not apart. */
    int signs() {
        return kind == Kind.LOGARITHMIC ? 3 : kind == Kind.BITS ? 2 : 1;
    }

    /** Gives each pattern's number, and its sign if those are apart. */
    public void toNumbers(long[] patterns, int count, ValueBits type, long[] numbers, int[] signs) {
        switch (kind) {
            case WHOLE -> {
                for (int i = 0; i < count; i++) {
                    numbers[i] =
                            unit == 1 ? type.rank(patterns[i]) : Math.floorDiv(type.rank(patterns[i]), (long) unit);
                }
            }
            case UNIFORM, DECIMAL -> {
                double factor = kind == Kind.DECIMAL ? ValueLimits.ten((int) unit) : 1 / unit;
                for (int i = 0; i < count; i++) {
                    double number = (type.value(patterns[i]) - origin) * factor;
                    numbers[i] = Math.abs(number) < MOST ? (long) Math.rint(number) : 0;
                }
            }
            case LOGARITHMIC -> {
                for (int i = 0; i < count; i++) {
                    double value = type.value(patterns[i]);
                    signs[i] = value > 0 ? PLUS : value < 0 ? MINUS : ZERO;
                    numbers[i] = (long) Math.rint(Log2.of(Math.abs(value)) / unit);
                }
            }
            case BITS -> {
                for (int i = 0; i < count; i++) {
                    signs[i] = (int) (patterns[i] >>> type.bits() - 1);
                    numbers[i] = patterns[i] & type.signBit() - 1;
                }
            }
        }
    }

    /** Turns numbers into patterns within the limits, in place. */
    void toPatterns(long[] numbers, int[] signs, int count, ValueLimits limits) {
        ValueBits type = limits.type();
        switch (kind) {
            case WHOLE -> {
                for (int i = 0; i < count; i++) {
                    numbers[i] = limits.patternOfRank(numbers[i] * (long) unit + (long) unit / 2);
                }
            }
            case UNIFORM -> {
                for (int i = 0; i < count; i++) {
                    numbers[i] = limits.pattern(origin + (double) numbers[i] * unit);
                }
            }
            case DECIMAL -> {
                for (int i = 0; i < count; i++) {
                    numbers[i] = limits.pattern((double) numbers[i] / ValueLimits.ten((int) unit));
                }
            }
            case LOGARITHMIC -> {
                for (int i = 0; i < count; i++) {
                    double size = signs[i] == ZERO ? 0 : Log2.pow((double) numbers[i] * unit);
                    numbers[i] = limits.pattern(signs[i] == MINUS ? -size : size);
                }
            }
            case BITS -> {
                for (int i = 0; i < count; i++) {
                    numbers[i] = limits.patternOfRank(
                            type.rank(numbers[i] & type.signBit() - 1 | (long) signs[i] << type.bits() - 1));
                }
            }
        }
    }

    void write(BitWriter out) {
        out.unsigned(kind.ordinal());
        if (kind == Kind.WHOLE || kind == Kind.DECIMAL) {
            out.unsigned((long) unit);
        } else if (kind != Kind.BITS) {
            out.float64(unit);
        }
        if (kind == Kind.UNIFORM) {
            out.float64(origin);
        }
    }

    static Lattice read(BitReader in) {
        Kind kind = Kind.values()[in.unsigned(0, Kind.values().length - 1, "the lattice")];
        double unit =
                switch (kind) {
                    case WHOLE -> (double) in.unsigned();
                    case DECIMAL -> in.unsigned(0, ValueLimits.MAX_TEN, "the decimals");
                    case UNIFORM, LOGARITHMIC -> in.float64();
                    case BITS -> 0;
                };
        return new Lattice(kind, unit, kind == Kind.UNIFORM ? in.float64() : 0);
    }
}
