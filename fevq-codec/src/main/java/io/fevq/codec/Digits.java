package io.fevq.codec;

/**
 * How many decimal digits an array's values are written with, as in a table's column. Decoded values are rounded to them, so that the error that is measured or bounded is that of the written numbers.
 *
 * @param decimals the most digits after the decimal mark, 0 to 400
 * @param significant the most significant digits, 1 to 17, or 0 for no such limit
 */
public record Digits(int decimals, int significant) {
    /** Checks the ranges. */
    public Digits {
        if (decimals < 0 || decimals > 400 || significant < 0 || significant > 17) {
            throw new IllegalArgumentException(
                    "there cannot be " + decimals + " decimals and " + significant + " significant digits");
        }
    }
}
