package io.fevq.codec.search;

/**
 * A block's step size: a power of two with a fractional exponent. Longer blocks get finer fractions, since one notch
 * should move the code's length by only a few bits. Mutable, so that decoding allocates nothing.
 */
public final class Step {
    public static final int MAX_OCTAVES = 1200;

    /** The low bits of a step's notches, which ride for free in the entropy coder's last state. */
    static final int FINE_BITS = 12;

    /** What those bits hold when the step is at its anchor. */
    static final int FINE_MIDDLE = 1 << FINE_BITS - 1;

    private double mantissa = 1;
    private int exponent;

    /** How many fractional bits the exponent has when this many coefficients are coded. */
    public static int resolution(int coded) {
        return Math.min(12, Math.max(2, 30 - Integer.numberOfLeadingZeros(coded - 1)));
    }

    public void set(int notches, int resolution) {
        exponent = notches >> resolution;
        mantissa = StrictMath.pow(2, Math.scalb((double) (notches - (exponent << resolution)), -resolution));
    }

    public void set(double size) {
        exponent = Math.getExponent(size);
        mantissa = Math.scalb(size, -exponent);
    }

    /** From 1 up to 2. */
    public double mantissa() {
        return mantissa;
    }

    public int exponent() {
        return exponent;
    }
}
