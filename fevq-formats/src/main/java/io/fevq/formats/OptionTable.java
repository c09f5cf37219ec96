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
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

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
    private final OptionRows rows;
    private final boolean optional;
    private final Map<String, Integer> groups;
    private final Problem problem;
    private final @Nullable Bundles bundles;

    /** Reads the rows. A number may have a unit, as in {@code $1,200}, {@code 15%} or {@code 1.2 GB}. A row of units and rows of totals are passed over. With {@code optional}, each group gets a last option of no cost and no loss. */
    public OptionTable(Table table, Names names, boolean optional) throws IOException {
        this.table = table;
        this.optional = optional;
        rows = new OptionRows(table, names);
        groups = new LinkedHashMap<>();
        bundles = null;
        BigDecimal sum = BigDecimal.ZERO;
        int groupColumn = table.column(names.group);
        Problem.Builder builder = Problem.builder();
        LongStream.Builder fingerprints = LongStream.builder();
        String last = "";
        int group = 0;
        for (Table.Rows row = table.rows(); row.next(); ) {
            if (!rows.admit(row, sum, !groups.containsKey(row.text(groupColumn)))) {
                continue;
            }
            String name = rows.group(row);
            group = name.equals(last) ? group : groups.computeIfAbsent(name, fresh -> groups.size());
            last = name;
            fingerprints.add(fingerprint(group, rows.option(row)));
            BigDecimal price = rows.cost(row);
            BigDecimal loss = rows.objective(row);
            try {
                builder.add(group, price, names.maximize ? loss.negate() : loss);
                sum = sum.add(price);
            } catch (IllegalArgumentException extreme) {
                boolean inCost =
                        price.precision() + Math.abs(price.scale()) > loss.precision() + Math.abs(loss.scale());
                throw rows.extreme(row, inCost, String.valueOf(extreme.getMessage()));
            }
        }
        if (groups.isEmpty()) {
            throw table.fault("no options follow the header");
        }
        refuseRepeats(fingerprints.build().toArray());
        warnOfSpellings();
        for (group = 0; optional && group < groups.size(); group++) {
            builder.add(group, BigDecimal.ZERO, BigDecimal.ZERO);
        }
        problem = builder.build();
    }

    private OptionTable(OptionTable other, Bundles bundles) {
        table = other.table;
        rows = other.rows;
        optional = other.optional;
        groups = other.groups;
        problem = other.problem;
        this.bundles = bundles;
    }

    private void warnOfSpellings() {
        Map<String, String> spellings = new HashMap<>();
        for (String name : groups.keySet()) {
            String other = spellings.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(" ", ""), name);
            if (other != null) {
                table.warn(
                        "\"" + other + "\" and \"" + name
                                + "\" differ only in case or spaces, and are taken as two groups; spell them alike if they are one");
                return;
            }
        }
    }

    /**
     * Returns these options with some choices ruled out, in place of any earlier rules.
     *
     * @param pins the option that each of some groups must take
     * @param tieColumn if given, groups that share a non-empty cell in this column take the same option
     * @throws FormatException if a pin is unknown, a group has two ties, or tied groups have no option in common
     */
    public OptionTable constrained(Map<String, String> pins, @Nullable String tieColumn) throws IOException {
        Map<Integer, String> pinned = new HashMap<>();
        for (Map.Entry<String, String> pin : pins.entrySet()) {
            Integer group = groups.get(pin.getKey());
            if (group == null) {
                throw table.refusal("there is no group \"" + pin.getKey() + "\" to pin");
            }
            pinned.put(group, pin.getValue());
        }
        Map<Integer, String> ties = tieColumn == null ? new HashMap<>() : ties(table.column(tieColumn));
        Map<Integer, List<String>> options = new HashMap<>();
        for (Table.Rows row = table.rows(); rows.next(row); ) {
            int group = groupOf(row);
            if (pinned.containsKey(group) || ties.containsKey(group)) {
                options.computeIfAbsent(group, key -> new ArrayList<>()).add(rows.option(row));
            }
        }
        for (Map.Entry<String, String> pin : pins.entrySet()) {
            List<String> known = options.getOrDefault(groups.get(pin.getKey()), List.of());
            if (!known.contains(pin.getValue())) {
                throw table.refusal("group \"" + pin.getKey() + "\" has no option \"" + pin.getValue()
                        + "\" to pin; it has " + String.join(", ", known.subList(0, Math.min(10, known.size()))));
            }
        }
        if (optional) {
            options.values().forEach(names -> names.add(Bundles.NOTHING));
        }
        return new OptionTable(this, new Bundles(problem, groups(), options, ties, pinned, table));
    }

    private Map<Integer, String> ties(int column) throws IOException {
        Map<Integer, String> ties = new HashMap<>();
        for (Table.Rows row = table.rows(); rows.next(row); ) {
            String earlier = row.text(column).isEmpty() ? null : ties.putIfAbsent(groupOf(row), row.text(column));
            if (earlier != null && !earlier.equals(row.text(column))) {
                throw row.fault(column, "group \"" + rows.group(row) + "\" is already tied to \"" + earlier + "\"");
            }
        }
        return ties;
    }

    /** Returns a budget of so many bytes in the costs' unit, which a row of units may have made another, such as GB. */
    public BigDecimal costOfBytes(BigDecimal bytes) {
        return rows.bytesPerCost().map(bytes::divide).orElse(bytes);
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
        for (Table.Rows row = table.rows(); !suspects.isEmpty() && rows.next(row); ) {
            String option = rows.option(row);
            if (suspects.contains(fingerprint(groupOf(row), option))) {
                Long first = lines.putIfAbsent(List.of(rows.group(row), option), row.line());
                if (first != null) {
                    throw rows.inLabel(
                            row,
                            false,
                            "group \"" + rows.group(row) + "\" already has option \"" + option + "\" on line " + first);
                }
            }
        }
    }

    private int groupOf(Table.Rows row) throws FormatException {
        Integer group = groups.get(rows.group(row));
        if (group == null) {
            throw rows.inLabel(row, true, "the file changed while it was read");
        }
        return group;
    }

    /** Returns the problem, with groups and options in the order they first appear. Tied groups count as one. */
    public Problem problem() {
        return bundles == null ? problem : bundles.problem;
    }

    /** Returns the groups' names, by number. */
    public List<String> groups() {
        return List.copyOf(groups.keySet());
    }

    /** Visits the chosen rows in the table's order. A group that takes nothing has none. */
    public void forEachChosen(Solution solution, Chosen action) throws IOException {
        int[] seen = new int[groups.size()];
        for (Table.Rows row = table.rows(); rows.next(row); ) {
            int group = groupOf(row);
            if (seen[group]++ == (bundles == null ? solution.choice(group) : bundles.choice(solution, group))) {
                action.accept(group, row);
            }
        }
    }

    /** Returns each group's chosen option, by the group's number; none for a group that takes nothing. */
    public List<Optional<String>> choices(Solution solution) throws IOException {
        List<Optional<String>> chosen = new ArrayList<>(Collections.nCopies(groups.size(), Optional.empty()));
        forEachChosen(solution, (group, row) -> chosen.set(group, Optional.of(rows.option(row))));
        return chosen;
    }
}
