package io.fevq.formats.table;

import io.fevq.formats.FormatException;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A CSV file's separator and header, found from its first rows.
 *
 * @param headerLine the line on which the header starts; zero if the file has no rows
 * @param header the column names, with an empty one in front where R leaves that of the row names out
 * @param plain whether the file has no quoting; see {@link Records}
 */
public record Dialect(TextEncoding encoding, char separator, long headerLine, List<String> header, boolean plain) {
    private static final int ROWS = 200;

    /** In order of preference: a comma may be a decimal mark, and the others rarely stand in cells. */
    private static final String SEPARATORS = "\t;,|";

    private record Row(long line, List<String> cells, int filled) {
        long used() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        Stream<String> numbers() {
            return cells.stream()
                    .filter(cell -> NumberText.parse(cell, '.') != null || NumberText.parse(cell, ',') != null);
        }
    }

    /** Prefers a header that has all the given names; otherwise it is the first row as wide as most. */
    public static Dialect detect(Input input, TextOptions options, List<String> names) throws IOException {
        TextEncoding encoding = TextEncoding.detect(input, options);
        char[] start = new char[6];
        String first = new String(start, 0, Math.max(0, encoding.reader(input).read(start)));
        boolean declared = first.matches("(?i)sep=[^\"\\r\\n][\\r\\n]");
        String candidates = declared ? first.substring(4, 5) : SEPARATORS + " ";
        Dialect best = null;
        long bestScore = -1;
        FormatException unreadable = null;
        for (int i = 0; i < candidates.length(); i++) {
            char separator = candidates.charAt(i);
            List<Row> rows;
            boolean plain;
            try {
                plain = PlainText.suits(input, encoding, separator, names.size() > 1);
                rows = head(new Records(input, encoding, separator, plain), declared);
            } catch (FormatException fault) {
                unreadable = fault;
                continue;
            }
            if (separator == ' ' && !plain && !declared && names.size() < 2) {
                continue;
            }
            int width = usualWidth(rows);
            if (separator == options.decimalMark() && !declared && names.size() < 2 && isOneColumn(rows)) {
                continue;
            }
            int named = names.isEmpty() ? -1 : indexOfNamed(rows, names);
            long agreeing =
                    rows.stream().filter(row -> row.cells.size() == width).count();
            long score = (named >= 0 ? 4L * ROWS : 0)
                    + (width > 1 && separator != ' '
                            ? 2 * agreeing + 1
                            : width > 1 && plain ? 2 : separator == ',' ? 1 : 0);
            if (score > bestScore) {
                bestScore = score;
                best = rows.isEmpty()
                        ? new Dialect(encoding, separator, 0, List.of(), plain)
                        : at(
                                encoding,
                                separator,
                                rows,
                                named >= 0 ? named : indexOfHeader(rows, width),
                                names.isEmpty(),
                                plain);
            }
        }
        if (best == null || unreadable != null && bestScore <= 1) {
            throw Objects.requireNonNull(unreadable);
        }
        return best.plain ? PlainText.named(best, input) : best;
    }

    private static List<Row> head(Records records, boolean skipFirst) throws IOException {
        List<Row> rows = new ArrayList<>();
        long size = 0;
        while (rows.size() < ROWS && size < 1 << 22 && records.next()) {
            if (records.filled() > 0 && !(skipFirst && records.line() == 1)) {
                List<String> cells = records.texts();
                rows.add(new Row(records.line(), cells, records.filled()));
                size += cells.stream().mapToLong(cell -> cell.length() + 8L).sum();
            }
        }
        return rows;
    }

    /** The most common number of cells, the larger of equally common ones. */
    private static int usualWidth(List<Row> rows) {
        Map<Integer, Integer> counts = new TreeMap<>();
        rows.forEach(row -> counts.merge(row.cells.size(), 1, Integer::sum));
        int width = 0;
        for (Map.Entry<Integer, Integer> entry : counts.entrySet()) {
            width = entry.getValue() >= counts.getOrDefault(width, 0) ? entry.getKey() : width;
        }
        return width;
    }

    private static int indexOfNamed(List<Row> rows, List<String> names) {
        for (int i = 0; i < rows.size(); i++) {
            List<String> cells = rows.get(i).cells;
            if (names.stream().allMatch(name -> cells.stream().anyMatch(name::equalsIgnoreCase))) {
                return i;
            }
        }
        return -1;
    }

    /** Whether the rows, split at commas, could be one column of numbers with decimal commas. */
    private static boolean isOneColumn(List<Row> rows) {
        return rows.stream()
                .allMatch(row -> row.cells.size() == 1
                        || row.cells.size() == 2 && NumberText.parse(String.join(",", row.cells), ',') != null);
    }

    /** A spreadsheet pads a title to the table's width, so a header must also fill most of its cells. */
    private static int indexOfHeader(List<Row> rows, int width) {
        int fullest = rows.stream()
                .filter(row -> row.cells.size() == width)
                .mapToInt(Row::filled)
                .max()
                .orElse(0);
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (row.cells.size() >= width - (width > 3 ? 1 : 0)
                    && row.filled >= fullest - (fullest > 3 ? 1 : 0)
                    && 2 * row.used() >= fullest) {
                return topOfTable(rows, i, width);
            }
        }
        return 0;
    }

    /** A full row with fractions is likely data, under a header that leaves out the row names or some last columns. */
    private static int topOfTable(List<Row> rows, int index, int width) {
        if (rows.get(index).numbers().noneMatch(NumberText::hasMark)) {
            return index;
        }
        long usual = rows.stream().mapToLong(Row::used).sorted().toArray()[rows.size() / 2];
        int top = index;
        for (; top > 0 && rows.get(top).numbers().findAny().isPresent(); top--) {
            Row above = rows.get(top - 1);
            if (above.line + 1 < rows.get(top).line || above.cells.size() < width - 1 || 2 * above.used() <= usual) {
                break;
            }
        }
        return top;
    }

    /** Where columns are looked up by name, only numbers count as row names: an unquoted separator must not shift the columns. */
    private static Dialect at(
            TextEncoding encoding, char separator, List<Row> rows, int index, boolean anyRowNames, boolean plain) {
        Row row = rows.get(index);
        List<String> header = new ArrayList<>(row.cells);
        List<Row> below = rows.subList(index + 1, rows.size());
        boolean rowNames = !below.isEmpty()
                && below.stream().allMatch(other -> other.cells.size() == header.size() + 1)
                && below.stream().anyMatch(other -> other.filled > header.size())
                && below.stream().map(other -> other.cells.get(0)).distinct().count() == below.size()
                && (anyRowNames
                        || below.stream().allMatch(other -> other.cells.get(0).matches("\\d+")));
        if (rowNames) {
            header.add(0, "");
        }
        return new Dialect(encoding, separator, row.line, List.copyOf(header), plain);
    }

    public Records records(Input input) {
        return new Records(input, encoding, separator, plain);
    }
}
