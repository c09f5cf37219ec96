package io.fevq.formats.table;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one column's cells have shown so far, and so whether it holds measurements or keys. */
final class ColumnSurvey {

    /** The seconds from 1970 to the years 1990 and 2050. */
    private static final double[] EPOCH = {6.3e8, 2.53e9};

    /** Codes are at most this many values, each of which stands {@link #REPEATS} times on average. */
    private static final int MAX_CODES = 1024;

    private static final int REPEATS = 4;

    /** Readings lie on a scale, so the usual gap between their values is under this many times the least. */
    private static final int IRREGULAR = 4;

    /** Up to this many cells are giants, if they are {@link #GIANT} times as large as all others. */
    private static final int FEW_GIANTS = 8;

    private static final int GIANT = 4;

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
    private double leastStep = Double.POSITIVE_INFINITY;
    private double mostStep = Double.NEGATIVE_INFINITY;
    private long rises;
    private long falls;

    /** The first step that is not zero, and how many were as long to within rounding. */
    private double firstStep;

    private long evenSteps;

    /** How often each value stands, until there are too many. */
    private final Map<Double, Long> distinct = new HashMap<>();

    /** The greatest magnitudes, falling. */
    private final double[] greatest = new double[FEW_GIANTS + 1];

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
        if (numbers > 0) {
            leastStep = Math.min(leastStep, value - last);
            mostStep = Math.max(mostStep, value - last);
        }
        if (numbers > 0 && value != last) {
            step(value - last);
        }
        if (distinct.size() <= maxCodes) {
            distinct.merge(value, 1L, Long::sum);
        }
        double carried = Math.abs(value);
        for (int i = 0; carried > greatest[FEW_GIANTS] && i < greatest.length; i++) {
            double lesser = Math.min(carried, greatest[i]);
            greatest[i] = Math.max(carried, greatest[i]);
            carried = lesser;
        }
        least = Math.min(least, value);
        most = Math.max(most, value);
        sum += value;
        last = value;
        numbers++;
    }

    /** Rounding can make two steps differ by one in the last decimal. */
    private double slack(double step) {
        return Math.max(Math.abs(step) / 50, 1.5 * StrictMath.pow(10, -decimals));
    }

    private void step(double step) {
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
        firstStep = firstStep == 0 ? step : firstStep;
        evenSteps += step > 0 == firstStep > 0 && Math.abs(step - firstStep) < slack(firstStep) ? 1 : 0;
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

    /** Why the column is no array, and stays in the table's text. Programs ask for arrays by name, so this rule must not change. */
    Optional<String> textAs(String name) {
        if (numbers <= 4 * others) {
            return Optional.of("text");
        }
        if (!fractional) {
            return Optional.of("whole numbers");
        }
        if (ColumnNames.isIdentifier(name)) {
            return Optional.of("identifiers");
        }
        if (leastStep >= 0 && ColumnNames.isCounter(name)) {
            return Optional.of("times");
        }
        boolean ramp = numbers > 2 && (leastStep > 0 || mostStep < 0) && mostStep - leastStep < slack(mostStep);
        return ramp ? keyAs(name).or(() -> Optional.of("coordinates")) : Optional.empty();
    }

    /** Why a column of numbers holds keys; nothing if it holds measurements. */
    Optional<String> keyAs(String name) {
        boolean oneWay = Math.min(rises, falls) <= (rises + falls) / 10;
        boolean epoch = least > EPOCH[0] && most < EPOCH[1] || least > 1000 * EPOCH[0] && most < 1000 * EPOCH[1];
        if (epoch || ColumnNames.isMoment(name) || ColumnNames.isClock(name) && (oneWay || isEvenlySpaced())) {
            return Optional.of("times");
        }
        if (isEvenlySpaced() || isGrid() || ColumnNames.isPlace(name)) {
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

    /** In the rows of a full grid, however shuffled, each value of an axis stands equally often. */
    private boolean isGrid() {
        return distinct.size() >= 3
                && distinct.size() <= maxCodes
                && numbers >= (long) REPEATS * distinct.size()
                && distinct.values().stream().distinct().count() == 1;
    }

    /** The magnitude from which a cell would ruin the others, as a total does under whatever label. */
    double leastGiant() {
        for (int i = (int) Math.min(FEW_GIANTS, numbers / 4); i > 0; i--) {
            if (greatest[i - 1] > GIANT * greatest[i]) {
                return greatest[i - 1];
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    private boolean isCodes() {
        if (distinct.size() > maxCodes || distinct.size() < 3 || numbers < (long) REPEATS * distinct.size()) {
            return false;
        }
        double[] values =
                distinct.keySet().stream().mapToDouble(value -> value).sorted().toArray();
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
