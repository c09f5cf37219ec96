package io.fevq.codec.values;

/**
 * How far a restored value may be from its original.
 *
 * @param size the distance, or if relative its share of the original's magnitude; zero asks for the same bits
 */
public record ErrorBound(double size, boolean relative) {
    public static final ErrorBound EXACT = new ErrorBound(0, false);

    /** Floats keep this share of the bound, so that it also holds for one who checks it in single precision. */
    private static final double MARGIN = 1 - 0x1p-21;

    public boolean isExact() {
        return size == 0;
    }

    /** The distance that encoders aim within, for an absolute bound on floats or a relative one. */
    public double safeSize() {
        return size * MARGIN;
    }

    /** Whether a restored pattern is near enough to a finite original. */
    public boolean holds(ValueBits type, long original, long restored) {
        if (original == restored || isExact()) {
            return original == restored;
        }
        if (!type.isInteger()) {
            double value = type.value(original);
            return Math.abs(type.value(restored) - value) <= (relative ? safeSize() * Math.abs(value) : safeSize());
        }
        long a = type.rank(original);
        long b = type.rank(restored);
        long distance = a < b ? b - a : a - b;
        return distance > 0 && distance <= (long) (relative ? safeSize() * Math.abs(type.value(original)) : size);
    }
}
