package io.fevq.cli;

import io.fevq.codec.Dataset;
import io.fevq.formats.Table;
import io.fevq.formats.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** Weights by array name, from a table of globs. The first match counts, and the default is one. */
final class Importance implements ToDoubleFunction<String> {
    private final List<Rule> rules = new ArrayList<>();

    private record Rule(String glob, long line, Pattern pattern, double weight) {
        boolean matches(String name) {
            return pattern.matcher(name).matches();
        }
    }

    private Importance() {}

    /** Reads the table, and warns of each pattern that fits no array, since that is usually a slip. */
    static Importance read(Path path, TableOptions options, Dataset dataset, Task task) throws IOException {
        Importance importance = new Importance();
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
                    importance.rules.add(new Rule(rows.text(name), rows.line(), patternOf(rows.text(name)), value));
                } catch (IllegalArgumentException invalid) {
                    throw rows.fault(name, "the brackets do not hold a valid set of characters");
                }
            }
        }
        for (Rule rule : importance.rules) {
            if (dataset.arrays().stream()
                    .noneMatch(array -> rule.matches(array.info().name()))) {
                task.warn(path + ": line " + rule.line + ": no array matches \"" + rule.glob + "\"");
            }
        }
        return importance;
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

    @Override
    public double applyAsDouble(String name) {
        return rules.stream()
                .filter(rule -> rule.matches(name))
                .mapToDouble(Rule::weight)
                .findFirst()
                .orElse(1);
    }
}
