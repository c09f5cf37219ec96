package io.fevq.codec.values;

import io.fevq.codec.DataType;

/** The two 8-bit floats of the Open Compute Project. Narrowing rounds to the nearest even value and clamps to the finite range. */
enum ByteFloats {
    E4M3(3, 0x7E),
    E5M2(2, 0x7B);

    static final int NAN = 0x7F;

    private static final int SIGN = 0x80;
    private static final int INFINITY = 0x7C;

    private final int fractionBits;
    private final int largest;
    private final int leastExponent;

    @SuppressWarnings("ImmutableEnumChecker")
    private final float[] values = new float[2 * SIGN];

    ByteFloats(int fractionBits, int largest) {
        this.fractionBits = fractionBits;
        this.largest = largest;
        leastExponent = 2 - (1 << 6 - fractionBits);
        for (int pattern = 0; pattern < SIGN; pattern++) {
            int octave = Math.max(0, (pattern >> fractionBits) - 1);
            values[pattern] = pattern <= largest
                    ? Math.scalb((float) (pattern - (octave << fractionBits)), leastExponent + octave - fractionBits)
                    : pattern == INFINITY ? Float.POSITIVE_INFINITY : Float.NaN;
            values[pattern + SIGN] = -values[pattern];
        }
    }

    static ByteFloats of(DataType.Kind kind) {
        return kind == DataType.Kind.FLOAT ? E4M3 : E5M2;
    }

    float value(int pattern) {
        return values[pattern & 0xFF];
    }

    int pattern(double value) {
        double magnitude = Math.abs(value);
        int sign = Double.doubleToRawLongBits(value) < 0 ? SIGN : 0;
        if (!(magnitude < values[largest])) {
            return Double.isFinite(value)
                    ? sign | largest
                    : this == E5M2 && !Double.isNaN(value) ? sign | INFINITY : NAN;
        }
        int exponent = Math.max(Math.getExponent(magnitude), leastExponent);
        return sign
                | (exponent - leastExponent << fractionBits)
                        + (int) Math.rint(magnitude
                                * Double.longBitsToDouble((long) Double.MAX_EXPONENT + fractionBits - exponent << 52));
    }
}
