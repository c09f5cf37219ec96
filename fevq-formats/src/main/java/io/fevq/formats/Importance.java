package io.fevq.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Weights by array name, from a table of globs. The first match counts, and the default is one. Give it to {@link io.fevq.codec.Compressor#withImportance}. Immutable. */
public final class Importance implements ToDoubleFunction<String> {
    /** Gives every array the weight one. */
    public static final Importance EQUAL = new Importance(List.of());

    private final List<Rule> rules;

    private record Rule(String glob, String place, Pattern pattern, double weight) {
        boolean matches(String name) {
            return pattern.matcher(name).matches();
        }
    }

    private Importance(List<Rule> rules) {
        this.rules = List.copyOf(rules);
    }

    /**
     * Reads a table with the columns {@code name}, a glob, and {@code weight}, a number or {@code exact}.
     *
     * @throws FormatException if a weight is negative or a glob is invalid
     */
    public static Importance read(Path path, TableOptions options) throws IOException {
        List<Rule> rules = new ArrayList<>();
        try (Table table = Table.open(path, options, List.of("name", "weight"))) {
            int name = table.column("name");
            int weight = table.numberColumn("weight");
            for (Table.Rows rows = table.rows(); rows.next(); ) {
                double value = rows.text(weight).equalsIgnoreCase("exact")
                        ? Double.POSITIVE_INFINITY
                        : Math.min(rows.number(weight).doubleValue(), Double.MAX_VALUE);
                if (value < 0) {
                    throw rows.fault(weight, "a weight cannot be negative");
                }
                try {
                    rules.add(new Rule(
                            rows.text(name), path + ": line " + rows.line() + ": ", patternOf(rows.text(name)), value));
                } catch (IllegalArgumentException invalid) {
                    throw rows.fault(name, "the brackets do not hold a valid set of characters");
                }
            }
        }
        return new Importance(rules);
    }

    /**
     * Returns these weights with the names that match a glob made exact.
     *
     * @throws IllegalArgumentException if the glob's brackets are invalid
     */
    public Importance withExact(String glob) {
        List<Rule> more = new ArrayList<>(rules);
        try {
            more.add(0, new Rule(glob, "", patternOf(glob), Double.POSITIVE_INFINITY));
        } catch (IllegalArgumentException invalid) {
            throw new IllegalArgumentException(
                    "the brackets of " + glob + " do not hold a valid set of characters", invalid);
        }
        return new Importance(more);
    }

    /** Returns whether a name is to be kept exactly. Give this to {@link TableOptions#withExact} to keep a table's columns as written. */
    public boolean isExact(String name) {
        return applyAsDouble(name) == Double.POSITIVE_INFINITY;
    }

    /** Returns a warning for each glob that fits none of the names, since that is usually a slip. */
    public List<String> unmatched(Collection<String> names) {
        return rules.stream()
                .filter(rule -> names.stream().noneMatch(rule::matches))
                .map(rule -> rule.place + "no array or column matches \"" + rule.glob + "\"")
                .toList();
    }

    /** A star is any text, dots and slashes included; a question mark any character; brackets a set of them. */
    private static Pattern patternOf(String glob) {
        StringBuilder regex = new StringBuilder();
        for (int i = 0; i < glob.length(); i++) {
            char c = glob.charAt(i);
            int close = c == '[' ? glob.indexOf(']', i + 2) : -1;
            if (close > 0) {
                String set = glob.substring(i + 1, close).replaceAll("[\\\\\\[\\]&^]", "\\\\$0");
                regex.append('[')
                        .append(set.startsWith("!") ? "^" + set.substring(1) : set)
                        .append(']');
                i = close;
            } else {
                regex.append(
                        c == '*'
                                ? ".*"
                                : c == '?' ? "." : c < 128 ? Pattern.quote(String.valueOf(c)) : String.valueOf(c));
            }
        }
        return Pattern.compile(regex.toString(), Pattern.DOTALL);
    }

    /** Returns the weight of a name; infinity means exact. */
    @Override
    public double applyAsDouble(String name) {
        return rules.stream()
                .filter(rule -> rule.matches(name))
                .mapToDouble(Rule::weight)
                .findFirst()
                .orElse(1);
    }

    @Override
    public String toString() {
        return rules.stream()
                .map(rule -> rule.glob + "=" + rule.weight)
                .collect(Collectors.joining(", ", "Importance[", "]"));
    }
}
