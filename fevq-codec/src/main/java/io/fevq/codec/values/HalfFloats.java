package io.fevq.codec.values;

/** The two 16-bit floats. Narrowing rounds to the nearest even value and clamps to the finite range. */
final class HalfFloats {
    private static final float HALF_MAX = 65504;
    private static final float BRAIN_MAX = 0x1.FEp127f;

    private HalfFloats() {}

    static float fromHalf(int bits) {
        int magnitude = (bits & 0x7FFF) << 13;
        int widened = magnitude >= 0x7C00 << 13
                ? magnitude | 0x7F80_0000
                : Float.floatToRawIntBits(Float.intBitsToFloat(magnitude) * 0x1p112f);
        return Float.intBitsToFloat(widened | (bits & 0x8000) << 16);
    }

    static short toHalf(float value) {
        int bits = Float.floatToRawIntBits(value);
        int sign = bits >>> 16 & 0x8000;
        float magnitude = Math.abs(value);
        if (!(magnitude < HALF_MAX)) {
            return (short) (sign | (Float.isNaN(value) ? 0x7E00 : Float.isInfinite(value) ? 0x7C00 : 0x7BFF));
        }
        if (magnitude < 0x1p-14f) {
            // Next to one half, a float's spacing is that of the subnormal halves.
            return (short) (sign | Float.floatToRawIntBits(magnitude + 0.5f) & 0x7FF);
        }
        int rebiased = (bits & Integer.MAX_VALUE) - (112 << 23);
        return (short) (sign | rebiased + 0xFFF + (rebiased >> 13 & 1) >> 13);
    }

    static float fromBrain(int bits) {
        return Float.intBitsToFloat(bits << 16);
    }

    static short toBrain(float value) {
        if (!(Math.abs(value) < BRAIN_MAX)) {
            int magnitude = Float.isNaN(value) ? 0x7FC0 : Float.isInfinite(value) ? 0x7F80 : 0x7F7F;
            return (short) (value < 0 ? magnitude | 0x8000 : magnitude);
        }
        int bits = Float.floatToRawIntBits(value);
        return (short) (bits + 0x7FFF + (bits >> 16 & 1) >> 16);
    }
}
