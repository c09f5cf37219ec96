package io.fevq.cli.output;

import io.fevq.codec.ArrayInfo;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.StringJoiner;

/** Numbers and names as people read them. It avoids {@link String#format}, which is slow to start. */
public final class Text {
    private static final String[] UNITS = {"B", "kB", "MB", "GB", "TB", "PB"};

    private Text() {}

    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : "-";
    }

    /** To the given significant digits, with an exponent only when very large or small. */
    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || Math.abs(value) >= 1e-5 && Math.abs(value) < 1e12;
        return plain
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "E").replace('E', 'e');
    }

    public static String bytes(long count) {
        int unit = 0;
        double value = (double) count;
        for (; value >= 999.5 && unit < UNITS.length - 1; unit++) {
            value /= 1000;
        }
        return significant(value, 3) + " " + UNITS[unit];
    }

    public static String count(long number) {
        StringBuilder digits = new StringBuilder(Long.toString(number));
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    public static String count(long number, String noun) {
        return count(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String decibels(double value) {
        return value == Double.POSITIVE_INFINITY ? "exact" : fixed(value, 2) + " dB";
    }

    public static String indexing(boolean exact, double lossBits) {
        return exact
                ? "exact lexicographic ranks"
                : "counts of bounded precision, which lose " + significant(lossBits, 2) + " bits a block";
    }

    public static String shape(ArrayInfo info) {
        StringJoiner shape = new StringJoiner("x").setEmptyValue("scalar");
        for (long length : info.shape()) {
            shape.add(Long.toString(length));
        }
        return shape.toString();
    }

    public static String name(ArrayInfo info) {
        return info.name().isEmpty() ? "(unnamed)" : info.name();
    }

    /** Names come from files, so their control characters must not reach the terminal. */
    public static String printable(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
        }
        return new String(chars);
    }
}
