package io.fevq.codec;

import org.jspecify.annotations.Nullable;

/** The type of an array's elements. Numbers are little-endian, and a complex number is two values, real part first. */
public final class DataType {
    /** What the bits of an element mean. */
    public enum Kind {
        /** An IEEE 754 float of 16, 32 or 64 bits, or of 8 bits the one called E4M3. */
        FLOAT,
        /** The upper half of a float twice as wide: bfloat16, or of 8 bits the one called E5M2. */
        BRAIN_FLOAT,
        /** A two's-complement integer of one to eight bytes. */
        SIGNED,
        /** An unsigned integer of one to eight bytes. */
        UNSIGNED,
        /** Two floats of 32 or 64 bits. */
        COMPLEX,
        /** Anything else, such as booleans or text. Always stored exactly. */
        OPAQUE
    }

    /** The 8-bit float with four bits of exponent and no infinities. */
    public static final DataType FLOAT8_E4M3 = of(Kind.FLOAT, 8);

    /** The 8-bit float with five bits of exponent. */
    public static final DataType FLOAT8_E5M2 = of(Kind.BRAIN_FLOAT, 8);

    /** Half precision. */
    public static final DataType FLOAT16 = of(Kind.FLOAT, 16);

    /** Brain floating point. */
    public static final DataType BFLOAT16 = of(Kind.BRAIN_FLOAT, 16);

    /** Java's {@code float}. */
    public static final DataType FLOAT32 = of(Kind.FLOAT, 32);

    /** Java's {@code double}. */
    public static final DataType FLOAT64 = of(Kind.FLOAT, 64);

    /** One byte, zero or one. */
    public static final DataType BOOL = opaque("bool", 8);

    private final Kind kind;
    private final int bits;
    private final String name;

    private DataType(Kind kind, int bits, String name) {
        this.kind = kind;
        this.bits = bits;
        this.name = name;
    }

    /**
     * Returns the numeric type of a kind and an element size, such as {@code of(SIGNED, 16)}.
     *
     * @throws IllegalArgumentException if there is no such type
     */
    public static DataType of(Kind kind, int bits) {
        if (bits == 8 && (kind == Kind.FLOAT || kind == Kind.BRAIN_FLOAT)) {
            return new DataType(kind, bits, kind == Kind.FLOAT ? "float8_e4m3fn" : "float8_e5m2");
        }
        boolean bytes = bits >= 8 && bits <= 64 && bits % 8 == 0;
        String prefix =
                switch (kind) {
                    case FLOAT -> bits == 16 || bits == 32 || bits == 64 ? "float" : null;
                    case BRAIN_FLOAT -> bits == 16 ? "bfloat" : null;
                    case SIGNED -> bytes ? "int" : null;
                    case UNSIGNED -> bytes ? "uint" : null;
                    case COMPLEX -> bits == 64 || bits == 128 ? "complex" : null;
                    case OPAQUE -> null;
                };
        if (prefix == null) {
            throw new IllegalArgumentException("there is no " + bits + "-bit type of kind " + kind);
        }
        return new DataType(kind, bits, prefix + bits);
    }

    /** Returns a type that fevq stores without interpreting it. */
    public static DataType opaque(String name, int bits) {
        if (bits < 1) {
            throw new IllegalArgumentException("an element needs at least one bit");
        }
        return new DataType(Kind.OPAQUE, bits, name);
    }

    /** Returns what the bits mean. */
    public Kind kind() {
        return kind;
    }

    /** Returns the size of one element. */
    public int bits() {
        return bits;
    }

    /** Returns the name, which for numbers is NumPy's: {@code float32}, {@code uint8}, {@code complex64}. */
    public String name() {
        return name;
    }

    /** Returns whether arrays of this type can be quantised. */
    public boolean isNumeric() {
        return kind != Kind.OPAQUE;
    }

    /** Returns whether this is a signed or unsigned integer. */
    public boolean isInteger() {
        return kind == Kind.SIGNED || kind == Kind.UNSIGNED;
    }

    /** Returns the type of each value: that of a complex number's parts, and otherwise this type. */
    public DataType valueType() {
        return kind == Kind.COMPLEX ? of(Kind.FLOAT, bits / 2) : this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataType type && kind == type.kind && bits == type.bits && name.equals(type.name);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + bits;
    }

    @Override
    public String toString() {
        return name;
    }
}
