package io.fevq.formats;

import io.fevq.formats.table.Amount;
import io.fevq.formats.table.ColumnNames;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The rows of a table of options that are options. A row of units under the header and rows of totals are not, and are passed over with a
 * warning. Not thread-safe.
 */
final class OptionRows {
    private final Table table;
    private final int group;
    private final int option;
    private final int cost;
    private final int objective;
    private final Set<Long> passedOver = new HashSet<>();

    /** By column: the first cell that is not zero, whose kind of unit the others must have. */
    private final Map<Integer, Example> examples = new HashMap<>();

    private String costUnit = "";
    private boolean first = true;

    private record Example(String kind, String cell, long line) {}

    OptionRows(Table table, OptionTable.Names names) throws FormatException {
        this.table = table;
        group = table.column(names.group());
        option = table.column(names.option());
        cost = table.numberColumn(names.cost());
        objective = table.numberColumn(names.objective());
    }

    /** In the first pass: whether a row is an option. The sum is that of the costs so far. */
    boolean admit(Table.Rows row, BigDecimal sum, boolean groupIsNew) throws IOException {
        boolean units = first
                && isUnit(row.text(cost))
                && isUnit(row.text(objective))
                && !(row.text(cost) + row.text(objective)).isEmpty();
        first = false;
        if (units) {
            costUnit = row.text(cost).replaceAll("^[(\\[]|[)\\]]$", "");
        }
        if (!units && !(groupIsNew && isTotal(row, sum))) {
            return true;
        }
        passedOver.add(row.line());
        if (passedOver.size() <= 2) {
            table.warn("line " + row.line() + " is taken for " + (units ? "units" : "a total") + ", and is no option");
        }
        return false;
    }

    private static boolean isUnit(String cell) {
        return !cell.matches("(?is).*\\d.*|nan|[-+]?inf(inity)?|n/?a|#.*");
    }

    /** A total has that word and lacks a label, or else its cost must be the sum of all above it. */
    private boolean isTotal(Table.Rows row, BigDecimal sum) throws IOException {
        boolean named = ColumnNames.isTotal(row.text(group))
                || row.text(group).isEmpty() && ColumnNames.isTotal(row.text(option));
        if (named && (row.text(group).isEmpty() || row.text(option).isEmpty())) {
            return true;
        }
        boolean bare = row.text(group).isEmpty()
                && row.text(option).isEmpty()
                && !row.text(cost).isEmpty();
        return (named || bare) && sum.signum() != 0 && cost(row).compareTo(sum) == 0;
    }

    /** In later passes: moves to the next option, and returns whether there is one. */
    boolean next(Table.Rows row) throws IOException {
        while (row.next()) {
            if (passedOver.isEmpty() || !passedOver.contains(row.line())) {
                return true;
            }
        }
        return false;
    }

    String group(Table.Rows row) throws FormatException {
        return label(row, group);
    }

    String option(Table.Rows row) throws FormatException {
        return label(row, option);
    }

    private static String label(Table.Rows row, int column) throws FormatException {
        String text = row.text(column);
        if (text.isEmpty()) {
            throw row.fault(column, "the cell is empty");
        }
        return text;
    }

    BigDecimal cost(Table.Rows row) throws IOException {
        return amount(row, cost);
    }

    BigDecimal objective(Table.Rows row) throws IOException {
        return amount(row, objective);
    }

    private BigDecimal amount(Table.Rows row, int column) throws IOException {
        String cell = row.text(column);
        Amount amount = Amount.of(cell);
        Optional<String> doubt = amount.doubt();
        if (doubt.isPresent()) {
            throw row.fault(column, "\"" + cell + "\" is ambiguous: " + doubt.get());
        }
        BigDecimal number = row.number(column, amount.number());
        Example example = number.signum() == 0
                ? null
                : examples.computeIfAbsent(column, key -> new Example(amount.kind(), cell, row.line()));
        if (example != null && !example.kind.equals(amount.kind())) {
            throw row.fault(
                    column,
                    "\"" + cell + "\" is ambiguous beside \"" + example.cell + "\" on line " + example.line
                            + "; give the whole column one kind of unit");
        }
        return amount.unit().isEmpty() ? number : number.multiply(amount.factor());
    }

    /** The bytes in one unit of cost, if a row of units makes the costs sizes and their cells do not. */
    Optional<BigDecimal> bytesPerCost() {
        Example example = examples.get(cost);
        return example != null && !example.kind.isEmpty() ? Optional.empty() : Amount.bytesIn(costUnit);
    }

    FormatException extreme(Table.Rows row, boolean inCost, String cause) {
        return row.fault(inCost ? cost : objective, cause);
    }

    FormatException inLabel(Table.Rows row, boolean inGroup, String cause) {
        return row.fault(inGroup ? group : option, cause);
    }
}
