package io.fevq.formats.table;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one column's cells have shown so far, and so whether it holds measurements or keys. */
final class ColumnSurvey {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(?<![a-z])(?:ts?|date|epoch|utc|m?jd|year|sec(?:ond)?s?|elapsed)(?![a-z])|time|stamp|zeit");

    /** Names that mean a point in time in whatever order, and not a duration or a temperature. */
    private static final Pattern MOMENT = Pattern.compile(
            "(?i)^(?:time|zeit)(?:$|[^a-z]+(?:[mun]?s|sec(?:ond)?s?|min|h|utc)[^a-z]*$)|stamp|(?<![a-z])(?:date|datetime|epoch|utc|unix|m?jd|ts)(?![a-z])");

    private static final Pattern PLACE = Pattern.compile(
            "(?i)(?<![a-z])(?:lat|lon|lng|utm)(?![a-z])|^long$|latitud|longitud(?!in)|easting|northing|coord|breitengrad|l\u00e4ngengrad");
    private static final Pattern IDENTIFIER =
            Pattern.compile("(?:(?<![a-zA-Z])|(?<=[a-z])(?=[A-Z]))(?i:id|key|code|version|zip)\\z");

    /** The seconds from 1970 to the years 1990 and 2050. */
    private static final double[] EPOCH = {6.3e8, 2.53e9};

    /** Codes are at most this many values, each of which stands {@link #REPEATS} times on average. */
    private static final int MAX_CODES = 1024;

    private static final int REPEATS = 4;

    /** Readings lie on a scale, so the usual gap between their values is under this many times the least. */
    private static final int IRREGULAR = 4;

    private long numbers;
    private long others;
    private boolean fractional;
    private int leastDecimals = Integer.MAX_VALUE;
    private int decimals;
    private int digits = 1;
    private double last;
    private double sum;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private long rises;
    private long falls;

    /** The first step that is not zero, and how many were as long to within rounding. */
    private double firstStep;

    private long evenSteps;
    private final Set<Double> distinct = new HashSet<>();
    private final int maxCodes;

    /** A wide table has less memory for each column's codes. */
    ColumnSurvey(int columns) {
        maxCodes = Math.min(MAX_CODES, (1 << 20) / columns);
    }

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
        if (numbers > 0 && value != last) {
            step(value - last);
        }
        if (distinct.size() <= maxCodes) {
            distinct.add(value);
        }
        least = Math.min(least, value);
        most = Math.max(most, value);
        sum += value;
        last = value;
        numbers++;
    }

    /** Rounding can make two steps differ by one in the last decimal. */
    private void step(double step) {
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
        firstStep = firstStep == 0 ? step : firstStep;
        double slack = Math.max(Math.abs(firstStep) / 50, 1.5 * StrictMath.pow(10, -decimals));
        evenSteps += step > 0 == firstStep > 0 && Math.abs(step - firstStep) < slack ? 1 : 0;
    }

    /** Whether a cell holds the sum of this column so far, and is far larger than any of it. */
    boolean isSum(String text, char mark) {
        BigDecimal number = numberIn(text, mark);
        double slack = Math.abs(sum) / 1e4 + Math.sqrt((double) numbers) * StrictMath.pow(10, -decimals);
        return number != null
                && numbers > 3
                && fractional
                && Math.abs(number.doubleValue() - sum) <= slack
                && Math.abs(sum) > 2 * Math.max(most, -least);
    }

    /** Why the column is kept as it is written; nothing if it holds measurements. */
    Optional<String> keptAs(String name) {
        boolean oneWay = Math.min(rises, falls) <= (rises + falls) / 10;
        boolean epoch =
                oneWay && (least > EPOCH[0] && most < EPOCH[1] || least > 1000 * EPOCH[0] && most < 1000 * EPOCH[1]);
        if (numbers <= 4 * others) {
            return Optional.of("text");
        }
        if (!fractional) {
            return Optional.of("whole numbers");
        }
        if (IDENTIFIER.matcher(name).find()) {
            return Optional.of("identifiers");
        }
        if (epoch || MOMENT.matcher(name).find() || CLOCK.matcher(name).find() && (oneWay || isEvenlySpaced())) {
            return Optional.of("times");
        }
        if (isEvenlySpaced() || PLACE.matcher(name).find()) {
            return Optional.of("coordinates");
        }
        return isCodes() ? Optional.of("codes") : Optional.empty();
    }

    /** An axis may repeat each value and start again, as the columns of a grid do. */
    private boolean isEvenlySpaced() {
        long against = firstStep > 0 ? falls : rises;
        return evenSteps >= 2
                && evenSteps + against == rises + falls
                && against <= evenSteps / 2
                && (against == 0 || numbers >= REPEATS * against && distinct.size() <= evenSteps / against + 2);
    }

    private boolean isCodes() {
        if (distinct.size() > maxCodes || distinct.size() < 3 || numbers < (long) REPEATS * distinct.size()) {
            return false;
        }
        double[] values = distinct.stream().mapToDouble(value -> value).sorted().toArray();
        double[] gaps = IntStream.range(1, values.length)
                .mapToDouble(i -> values[i] - values[i - 1])
                .sorted()
                .toArray();
        return gaps[gaps.length / 2] >= IRREGULAR * gaps[0];
    }

    NumberStyle style(int column) {
        return new NumberStyle(column, decimals, digits, leastDecimals == decimals && decimals <= 20);
    }
}
