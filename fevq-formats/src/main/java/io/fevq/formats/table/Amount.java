package io.fevq.formats.table;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell taken apart into its number and its unit, as in {@code $1,200}, {@code 15%} and {@code 1.2 GB}.
 *
 * @param number the rest of the cell, with a minus in place of an accountant's parentheses
 * @param unit empty if there is none
 */
public record Amount(String number, String unit) {
    private static final Pattern FORM = Pattern.compile(
            "([-+\u2212]?)\\h*((?:[A-Z]{1,2})?\\p{Sc}|[A-Z]{3}(?=\\h))?\\h*([-+\u2212]?[.,]?\\d(?:[\\d.,'\u2019\\h]*\\d)?(?:[eE][-+]?\\d+)?)\\h*([%\\p{Sc}\\p{L}\u00B0][\\p{L}/]{0,15})?");
    private static final Pattern SIZE = Pattern.compile("(?:([kKMGT])(i)?)?B|[bB]ytes?");
    private static final int MAX_LENGTH = 100;

    public static Amount of(String cell) {
        boolean plain =
                cell.isEmpty() || cell.length() > MAX_LENGTH || cell.chars().allMatch(c -> c >= '+' && c <= '9');
        boolean negative = cell.startsWith("(") && cell.endsWith(")");
        Matcher parts = plain ? null : FORM.matcher(negative ? cell.substring(1, cell.length() - 1) : cell);
        if (parts == null || !parts.matches()) {
            return new Amount(cell, "");
        }
        String unit = Objects.requireNonNullElse(parts.group(2), "") + Objects.requireNonNullElse(parts.group(4), "");
        return unit.isEmpty()
                ? new Amount(cell, "")
                : new Amount((negative ? "-" : "") + parts.group(1) + parts.group(3), unit);
    }

    /** The bytes in a unit of size, with k, M, G and T as powers of 1,000. */
    public static Optional<BigDecimal> bytesIn(String unit) {
        Matcher size = SIZE.matcher(unit);
        if (!size.matches()) {
            return Optional.empty();
        }
        return Optional.of(BigDecimal.valueOf(size.group(2) == null ? 1000 : 1024)
                .pow(
                        size.group(1) == null
                                ? 0
                                : 1 + "KMGT".indexOf(size.group(1).toUpperCase(Locale.ROOT))));
    }

    /** What the number is to be multiplied by. */
    public BigDecimal factor() {
        return unit.isEmpty()
                ? BigDecimal.ONE
                : unit.equals("%") ? new BigDecimal("0.01") : bytesIn(unit).orElse(BigDecimal.ONE);
    }

    /** Amounts of one kind can be added up. */
    public String kind() {
        return !unit.isEmpty() && bytesIn(unit).isPresent() ? "B" : unit;
    }

    /** Why the unit could mean two things, if it could. */
    public Optional<String> doubt() {
        if (unit.isEmpty()) {
            return Optional.empty();
        }
        return unit.matches("[kKmMgGtT]i?b")
                ? Optional.of("its b may mean bits or bytes; write kB, MB or GB for bytes")
                : unit.matches(".*\\p{Sc}[kKmMB]n?|[kKMG]")
                        ? Optional.of("its last letter may be a unit or a multiple; write the number in full")
                        : Optional.empty();
    }
}
