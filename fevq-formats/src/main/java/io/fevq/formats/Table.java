package io.fevq.formats;

import io.fevq.formats.io.Gzip;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Workspace;
import io.fevq.formats.table.Amount;
import io.fevq.formats.table.Dialect;
import io.fevq.formats.table.NumberText;
import io.fevq.formats.table.Records;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A CSV or TSV file as Excel, R or pandas saves it. The encoding, separator and decimal mark are detected; title rows
 * and blank rows are passed over; column names match in any case. Rows are streamed, as often as needed. Not
 * thread-safe.
 */
public final class Table implements Closeable {
    private final Workspace workspace;
    private final Input input;
    private final Dialect dialect;
    private final Set<Integer> numberColumns = new TreeSet<>();
    private final Consumer<String> warnings;
    private char mark;
    private String markReason = "as given";
    private boolean searched;

    private interface Opener {
        Input open(Workspace workspace) throws IOException;
    }

    private Table(Opener opener, TableOptions options, List<String> names) throws IOException {
        workspace = new Workspace();
        mark = options.text.decimalMark();
        warnings = options.text.warnings();
        try {
            Input given = opener.open(workspace);
            input = Gzip.holds(given) ? Gzip.unpacked(given, workspace) : given;
            dialect = Dialect.detect(input, options.text, names);
            if (dialect.header().isEmpty()) {
                throw input.fault("the file is empty");
            }
        } catch (IOException | RuntimeException fault) {
            workspace.close();
            throw fault;
        }
    }

    /**
     * Opens a table.
     *
     * @param names columns that the header is expected to have, which helps to tell it from a title
     */
    public static Table open(Path path, TableOptions options, List<String> names) throws IOException {
        return new Table(workspace -> workspace.open(path), options, names);
    }

    /** Opens a table from a stream, which is read to its end into a temporary file. Faults give it the name. */
    public static Table open(InputStream in, String name, TableOptions options, List<String> names) throws IOException {
        return new Table(workspace -> workspace.keep(name, in::transferTo), options, names);
    }

    /** Returns the column names. */
    public List<String> header() {
        return dialect.header();
    }

    /** Returns whether there is a column of this name. */
    public boolean has(String name) {
        return header().stream().anyMatch(name::equalsIgnoreCase);
    }

    /**
     * Returns the index of a column.
     *
     * @throws FormatException if no column has the name, or several do
     */
    public int column(String name) throws FormatException {
        List<String> header = header();
        Predicate<String> matches = header.contains(name) ? name::equals : name::equalsIgnoreCase;
        int[] found = IntStream.range(0, header.size())
                .filter(i -> matches.test(header.get(i)))
                .toArray();
        if (found.length != 1) {
            throw fault((found.length == 0 ? "no column is" : "several columns are") + " named \"" + name + "\"");
        }
        return found[0];
    }

    /** Returns the index of a column of numbers. Such columns are searched for a cell that settles the decimal mark. */
    public int numberColumn(String name) throws FormatException {
        int column = column(name);
        numberColumns.add(column);
        return column;
    }

    /** Returns a fault in the header, which the message goes on to list. */
    public FormatException fault(String cause) {
        return input.fault(inHeader(cause));
    }

    void warn(String message) {
        warnings.accept(input.name() + ": " + message);
    }

    FormatException refusal(String cause) {
        return input.fault(cause);
    }

    FormatException fault(String cause, Remedy remedy) {
        return input.fault(inHeader(cause) + "; " + remedy);
    }

    private String inHeader(String cause) {
        return "line " + dialect.headerLine() + ": " + cause + "; the header has "
                + quoted(String.join(", ", header()), 200);
    }

    /** Starts a pass over the rows below the header. */
    public Rows rows() {
        return new Rows();
    }

    /** Starts a table with this one's separator, or with tabs if asked, that a spreadsheet will open as it does this one. */
    public TableWriter writerLike(OutputStream out, boolean tabs) throws IOException {
        char separator = tabs ? '\t' : dialect.separator() == ';' ? ';' : ',';
        return new TableWriter(out, separator, !dialect.encoding().ascii());
    }

    @Override
    public void close() throws IOException {
        workspace.close();
    }

    private static String quoted(String text, int limit) {
        return "\"" + (text.length() > limit ? text.substring(0, limit) + "..." : text) + "\"";
    }

    private void searchForMark() throws IOException {
        searched = true;
        for (Rows rows = new Rows(); mark == NumberText.UNKNOWN && rows.next(); ) {
            for (int column : numberColumns) {
                if (mark == NumberText.UNKNOWN) {
                    mark = NumberText.markShownBy(Amount.of(rows.text(column)).number());
                    markReason = "as in " + quoted(rows.text(column), 40) + " on line " + rows.line();
                }
            }
        }
    }

    /** A pass over a table's rows. */
    public final class Rows {
        private final Records records = dialect.records(input);

        private Rows() {}

        /**
         * Moves to the next row that is not blank, and returns whether there is one.
         *
         * @throws FormatException if it has more cells than the header
         */
        public boolean next() throws IOException {
            while (records.next()) {
                if (records.line() > dialect.headerLine() && records.filled() > 0) {
                    if (records.filled() > header().size()) {
                        throw input.fault("line " + line() + ": it has " + records.filled() + " cells and the header "
                                + header().size() + "; does a cell hold the separator without quotes?");
                    }
                    return true;
                }
            }
            return false;
        }

        /** Returns the line on which the row starts, from 1. */
        public long line() {
            return records.line();
        }

        /** Returns a cell without the spaces around it. */
        public String text(int column) {
            return records.text(column);
        }

        /**
         * Returns a cell's exact number.
         *
         * @throws FormatException if it is empty, not a finite number, or ambiguous
         */
        public BigDecimal number(int column) throws IOException {
            return number(column, text(column));
        }

        /** The number in a part of a cell. */
        BigDecimal number(int column, String text) throws IOException {
            if (mark == NumberText.UNKNOWN && !searched && NumberText.hasMark(text)) {
                numberColumns.add(column);
                searchForMark();
            }
            char used = mark != NumberText.UNKNOWN
                    ? mark
                    : NumberText.hasMark(text) ? NumberText.usualMark(dialect.separator(), text) : '.';
            BigDecimal number = used == NumberText.UNKNOWN ? null : NumberText.parse(text, used);
            if (number != null) {
                return number;
            }
            if (NumberText.parse(text, '.') == null && NumberText.parse(text, ',') == null) {
                throw fault(
                        column,
                        text(column).isEmpty()
                                ? "the cell is empty"
                                : quoted(text(column), 40) + " is not a finite number");
            }
            throw fault(
                    column,
                    quoted(text, 40)
                            + (used == NumberText.UNKNOWN
                                    ? NumberText.AMBIGUOUS
                                    : " does not use the decimal mark \"" + used + "\", " + markReason));
        }

        /** Returns a fault in a cell of this row, with its line and column. */
        public FormatException fault(int column, String cause) {
            return input.fault(
                    "line " + line() + ", column " + (column + 1) + " (" + header().get(column) + "): " + cause);
        }
    }

    @Override
    public String toString() {
        return "Table[" + input.name() + ", " + header() + "]";
    }
}
