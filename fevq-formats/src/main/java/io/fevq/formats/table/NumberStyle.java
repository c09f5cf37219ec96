package io.fevq.formats.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.fevq.codec.Digits;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a column writes its numbers, so that decoded ones show no more digits than the originals did.
 *
 * @param column the column's index in its table
 * @param decimals the most digits after the mark
 * @param digits the most significant digits
 * @param fixed whether every cell has all the decimals
 */
record NumberStyle(int column, int decimals, int digits, boolean fixed) {

    private static final Pattern NOTE =
            Pattern.compile("column=(\\d{1,5});decimals=(\\d{1,3});digits=([1-9]\\d?);(fixed;)?");

    static Optional<NumberStyle> ofNote(String note) {
        Matcher parts = NOTE.matcher(note);
        return parts.matches()
                ? Optional.of(new NumberStyle(
                        Integer.parseInt(parts.group(1)),
                        Integer.parseInt(parts.group(2)),
                        Integer.parseInt(parts.group(3)),
                        parts.group(4) != null))
                : Optional.empty();
    }

    String toNote() {
        return "column=" + column + ";decimals=" + decimals + ";digits=" + digits + ";" + (fixed ? "fixed;" : "");
    }

    /** Jackson's printing is the shortest, and unlike the JDK's the same on every version. */
    String print(double value) {
        return Double.isFinite(value)
                ? print(new BigDecimal(NumberOutput.toString(value, true)))
                : Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
    }

    private String print(BigDecimal exact) {
        BigDecimal rounded = exact.setScale(
                fixed
                        ? decimals
                        : Math.min(Math.min(decimals, exact.scale()), digits - exact.precision() + exact.scale()),
                RoundingMode.HALF_EVEN);
        BigDecimal shown = fixed ? rounded : rounded.stripTrailingZeros();
        int magnitude = shown.precision() - shown.scale();
        return shown.signum() == 0 || magnitude > -8 && magnitude < 18
                ? shown.toPlainString()
                : shown.toString().replace('E', 'e');
    }

    /** The rounding that {@link #print} does. */
    Digits rounding() {
        return new Digits(decimals, fixed ? 0 : digits);
    }
}
