package io.fevq.formats.table;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one column's cells have shown so far, and so whether it holds measurements. */
final class ColumnSurvey {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(?<![a-z])(?:ts?|date|epoch|utc|m?jd|year|sec(?:ond)?s?|elapsed)(?![a-z])|time|stamp|zeit");
    private static final Pattern IDENTIFIER =
            Pattern.compile("(?:(?<![a-zA-Z])|(?<=[a-z])(?=[A-Z]))(?i:id|key|code|version|zip)\\z");

    private long numbers;
    private long others;
    private boolean fractional;
    private int leastDecimals = Integer.MAX_VALUE;
    private int decimals;
    private int digits = 1;
    private double last;
    private double leastStep = Double.POSITIVE_INFINITY;
    private double mostStep = Double.NEGATIVE_INFINITY;

    /** The number in a cell, if a double can stand for it. */
    static @Nullable BigDecimal numberIn(String text, char mark) {
        BigDecimal number = NumberText.parse(text, mark);
        return number != null && number.scale() <= 320 && number.precision() - number.scale() <= 300 ? number : null;
    }

    void add(String text, char mark) {
        BigDecimal number = numberIn(text, mark);
        if (number == null) {
            // Marks for a missing value are short, or start as a spreadsheet's errors do.
            others += text.length() > 4 && text.charAt(0) != '#' ? 1 : 0;
            return;
        }
        double value = number.doubleValue();
        fractional |= number.scale() < 0 && Math.abs(value) > 1e15
                || number.scale() > 0 && number.stripTrailingZeros().scale() > 0;
        leastDecimals = Math.min(leastDecimals, number.scale());
        decimals = Math.max(decimals, number.scale());
        digits = Math.max(digits, Math.min(17, number.precision()));
        if (numbers > 0) {
            leastStep = Math.min(leastStep, value - last);
            mostStep = Math.max(mostStep, value - last);
        }
        last = value;
        numbers++;
    }

    /** Times and evenly spaced coordinates say where a measurement was made, and stay exact like identifiers. */
    boolean isMeasured(String name) {
        boolean place =
                isEvenlySpaced() || leastStep >= 0 && CLOCK.matcher(name).find();
        return fractional
                && numbers > 4 * others
                && !place
                && !IDENTIFIER.matcher(name).find();
    }

    /** Rounding can make two steps differ by one in the last decimal. */
    private boolean isEvenlySpaced() {
        double slack = Math.max(Math.abs(mostStep) / 50, 1.5 * StrictMath.pow(10, -decimals));
        return numbers > 2 && (leastStep > 0 || mostStep < 0) && mostStep - leastStep < slack;
    }

    NumberStyle style(int column) {
        return new NumberStyle(column, decimals, digits, leastDecimals == decimals && decimals <= 20);
    }
}
