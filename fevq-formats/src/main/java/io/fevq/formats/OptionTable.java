package io.fevq.formats;

import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * A table of options as a knapsack problem. Only the numbers and the groups' names are held; the chosen rows are found
 * by reading the table again, so that millions of rows fit a small heap. The table must stay open. Not thread-safe.
 */
public final class OptionTable {
    /**
     * The columns' names.
     *
     * @param group the column of groups
     * @param option the column of options
     * @param cost the column of costs
     * @param objective the column to minimise or maximise
     * @param maximize whether it is maximised, in which case the problem's losses are its negatives
     */
    public record Names(String group, String option, String cost, String objective, boolean maximize) {
        /**
         * Takes whichever of {@code loss} and {@code value} the table has as the objective.
         *
         * @throws FormatException if it has neither or both
         */
        public static Names of(Table table, String group, String option, String cost) throws FormatException {
            table.column(group);
            if (table.has("loss") == table.has("value")) {
                throw table.fault("there must be a column named loss or value, and not both", Remedy.OBJECTIVE);
            }
            return new Names(group, option, cost, table.has("value") ? "value" : "loss", table.has("value"));
        }
    }

    /** Receives a chosen row and its group's number. */
    @FunctionalInterface
    public interface Chosen {
        /** Sees one row, which is only valid during the call. */
        void accept(int group, Table.Rows row) throws IOException;
    }

    private final Table table;
    private final int groupColumn;
    private final int optionColumn;
    private final Map<String, Integer> groups = new LinkedHashMap<>();
    private final Problem problem;

    /** Reads the rows. With {@code optional}, each group gets a last option of no cost and no loss. */
    public OptionTable(Table table, Names names, boolean optional) throws IOException {
        this.table = table;
        groupColumn = table.column(names.group);
        optionColumn = table.column(names.option);
        int cost = table.numberColumn(names.cost);
        int objective = table.numberColumn(names.objective);
        Problem.Builder builder = Problem.builder();
        LongStream.Builder fingerprints = LongStream.builder();
        String last = "";
        int group = 0;
        for (Table.Rows row = table.rows(); row.next(); ) {
            String name = label(row, groupColumn);
            group = name.equals(last) ? group : groups.computeIfAbsent(name, fresh -> groups.size());
            last = name;
            fingerprints.add(fingerprint(group, label(row, optionColumn)));
            BigDecimal price = row.number(cost);
            BigDecimal loss = row.number(objective);
            try {
                builder.add(group, price, names.maximize ? loss.negate() : loss);
            } catch (IllegalArgumentException extreme) {
                boolean inCost =
                        price.precision() + Math.abs(price.scale()) > loss.precision() + Math.abs(loss.scale());
                throw row.fault(inCost ? cost : objective, String.valueOf(extreme.getMessage()));
            }
        }
        if (groups.isEmpty()) {
            throw table.fault("no options follow the header");
        }
        refuseRepeats(fingerprints.build().toArray());
        for (group = 0; optional && group < groups.size(); group++) {
            builder.add(group, BigDecimal.ZERO, BigDecimal.ZERO);
        }
        problem = builder.build();
    }

    private static String label(Table.Rows row, int column) throws FormatException {
        String text = row.text(column);
        if (text.isEmpty()) {
            throw row.fault(column, "the cell is empty");
        }
        return text;
    }

    private static long fingerprint(int group, String option) {
        long hash = (group + 1) * 0x9E3779B97F4A7C15L;
        for (int i = 0; i < option.length(); i++) {
            hash = (hash ^ option.charAt(i)) * 0xFF51AFD7ED558CCDL;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    /** Equal fingerprints only name suspects; their rows are read again to be sure and to find their lines. */
    private void refuseRepeats(long[] fingerprints) throws IOException {
        Arrays.sort(fingerprints);
        Set<Long> suspects = new HashSet<>();
        for (int i = 1; i < fingerprints.length && suspects.size() < 1000; i++) {
            if (fingerprints[i] == fingerprints[i - 1]) {
                suspects.add(fingerprints[i]);
            }
        }
        Map<List<String>, Long> lines = new HashMap<>();
        for (Table.Rows row = table.rows(); !suspects.isEmpty() && row.next(); ) {
            String option = row.text(optionColumn);
            if (suspects.contains(fingerprint(groupOf(row), option))) {
                Long first = lines.putIfAbsent(List.of(row.text(groupColumn), option), row.line());
                if (first != null) {
                    throw row.fault(
                            optionColumn,
                            "group \"" + row.text(groupColumn) + "\" already has option \"" + option + "\" on line "
                                    + first);
                }
            }
        }
    }

    private int groupOf(Table.Rows row) throws FormatException {
        Integer group = groups.get(row.text(groupColumn));
        if (group == null) {
            throw row.fault(groupColumn, "the file changed while it was read");
        }
        return group;
    }

    /** Returns the problem, with groups and options in the order they first appear. */
    public Problem problem() {
        return problem;
    }

    /** Returns the groups' names, by number. */
    public List<String> groups() {
        return List.copyOf(groups.keySet());
    }

    /** Visits the chosen rows in the table's order. A group that takes nothing has none. */
    public void forEachChosen(Solution solution, Chosen action) throws IOException {
        int[] seen = new int[groups.size()];
        for (Table.Rows row = table.rows(); row.next(); ) {
            int group = groupOf(row);
            if (seen[group]++ == solution.choice(group)) {
                action.accept(group, row);
            }
        }
    }

    /** Returns each group's chosen option, by the group's number; none for a group that takes nothing. */
    public List<Optional<String>> choices(Solution solution) throws IOException {
        List<Optional<String>> chosen = new ArrayList<>(Collections.nCopies(groups.size(), Optional.empty()));
        forEachChosen(solution, (group, row) -> chosen.set(group, Optional.of(row.text(optionColumn))));
        return chosen;
    }
}
