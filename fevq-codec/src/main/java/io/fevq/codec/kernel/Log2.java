package io.fevq.codec.kernel;

/** Base-2 logarithm and power in plain arithmetic: quick, good to 1e-9, and unlike {@link Math} the same on every JVM. */
public final class Log2 {
    /** Bits in half a nat: what one unit of variance ratio costs under a Gaussian table. */
    public static final double HALF_NAT = 0.7213475204444817;

    private Log2() {}

    /** The logarithm of a positive number; very negative for zero. */
    public static double of(double x) {
        if (x < Double.MIN_NORMAL) {
            return x > 0 ? of(x * 0x1p64) - 64 : -2000;
        }
        long bits = Double.doubleToRawLongBits(x);
        long exponent = bits - 0x3FE6A09E667F3BCDL >> 52;
        double mantissa = Double.longBitsToDouble(bits - (exponent << 52));
        double z = (mantissa - 1) / (mantissa + 1);
        double w = z * z;
        return (double) exponent
                + 4 * HALF_NAT * z * (1 + w * (1 / 3.0 + w * (1 / 5.0 + w * (1 / 7.0 + w * (1 / 9.0)))));
    }

    public static double pow(double exponent) {
        double whole = Math.rint(exponent);
        double x = (exponent - whole) * 0.6931471805599453;
        double tail = 1 / 120.0 + x * (1 / 720.0 + x * (1 / 5040.0 + x * (1 / 40320.0)));
        return Math.scalb(1 + x * (1 + x * (0.5 + x * (1 / 6.0 + x * (1 / 24.0 + x * tail)))), (int) whole);
    }
}
