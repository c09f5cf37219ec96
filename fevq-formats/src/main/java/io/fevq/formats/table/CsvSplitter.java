package io.fevq.formats.table;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Workspace;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes a table apart: each column of measurements or numeric keys becomes an array of doubles, with NaN where a cell holds no number, and all else is carried. */
final class CsvSplitter {
    private static final int VOTES = 1000;

    /** The word for a total stands in one of the first so many columns. */
    private static final int LABEL_COLUMNS = 3;

    /** In over one row in this many, the word is a category like any other. */
    private static final int TOTALS_PART = 4;

    private final Input input;
    private final Workspace workspace;
    private final Dialect dialect;
    private final Skeleton skeleton;
    private final List<String> names;
    private final Format.Source source;

    /** The line of a last row that sums the others without saying so, or zero. */
    private long sumLine;

    private boolean labelsCount = true;

    /** The columns that return as they are written. */
    private final BitSet kept = new BitSet();

    /** The rows of totals, and by column those of giants. Both are known once the table is separated. */
    private final NavigableSet<Long> totalRows = new TreeSet<>();

    private final Map<Integer, List<Long>> giantRows = new HashMap<>();

    CsvSplitter(Format.Source source) throws IOException {
        this.source = source;
        input = source.input();
        workspace = source.workspace();
        dialect = Dialect.detect(input, source.tableOptions(), List.of());
        if (dialect.header().isEmpty()) {
            throw input.fault("the file is empty");
        }
        char mark = source.tableOptions().decimalMark() != NumberText.UNKNOWN
                ? source.tableOptions().decimalMark()
                : decimalMark();
        List<String> header = dialect.header();
        boolean headless = isData(header, mark);
        names = headless ? Collections.nCopies(header.size(), "") : header;
        skeleton = Skeleton.of(input, dialect, mark, dialect.headerLine() - (headless ? 1 : 0));
    }

    /** Whether a first row is numbers, other than the rising integers that label columns: 0, 1, 2, or years. */
    private static boolean isData(List<String> cells, char mark) {
        boolean labels = true;
        BigDecimal last = null;
        for (String cell : cells) {
            BigDecimal number = NumberText.parse(cell, mark);
            if (number != null) {
                labels &= cell.indexOf(mark) < 0 && (last == null || number.compareTo(last) > 0);
                last = number;
            } else if (!cell.isEmpty()) {
                return false;
            }
        }
        return !labels && !cells.get(0).isEmpty();
    }

    /** The mark that most of the first telling cells show. */
    private char decimalMark() throws IOException {
        int points = 0;
        int commas = 0;
        String doubt = "";
        for (Records records = dialect.records(input); points + commas < VOTES && records.next(); ) {
            for (int i = 0; records.line() > dialect.headerLine() && i < records.size(); i++) {
                String text = records.text(i);
                char shown = NumberText.markShownBy(text);
                points += shown == '.' ? 1 : 0;
                commas += shown == ',' ? 1 : 0;
                if (doubt.isEmpty()
                        && NumberText.hasMark(text)
                        && NumberText.usualMark(dialect.separator(), text) == NumberText.UNKNOWN
                        && NumberText.parse(text, '.') != null) {
                    doubt = "line " + records.line() + ", column " + (i + 1) + ": \"" + text + "\"";
                }
            }
        }
        if (points + commas == 0 && !doubt.isEmpty()) {
            throw input.fault(doubt + NumberText.AMBIGUOUS);
        }
        return commas > points ? ',' : '.';
    }

    /** Fills the surveys anew, and returns the number of rows. */
    private long survey(ColumnSurvey[] surveys) throws IOException {
        long totals = 0;
        Arrays.setAll(surveys, column -> new ColumnSurvey(surveys.length));
        long rows = 0;
        // A row is surveyed once the next is read, since the last may be a total.
        List<String> held = List.of();
        RewriteCheck rewritten = new RewriteCheck(dialect.encoding().reader(input));
        for (Records records = dialect.records(input); records.next(); ) {
            Skeleton.write(records, skeleton.separator(), new String[0], rewritten);
            if (!rewritten.isFaithful()) {
                throw input.fault("line " + records.line() + ": a quote is not closed, or text follows a closing one");
            }
            if (skeleton.isData(records)) {
                rows++;
                survey(held, surveys);
                held = isTotal(records) ? List.of() : records.texts();
                totals += held.isEmpty() ? 1 : 0;
                sumLine = records.line();
            }
        }
        List<String> last = held;
        if (IntStream.range(0, Math.min(surveys.length, last.size()))
                .noneMatch(column -> surveys[column].isSum(last.get(column), skeleton.mark()))) {
            survey(last, surveys);
            sumLine = 0;
        }
        if (totals > Math.max(1, rows / TOTALS_PART) && labelsCount) {
            labelsCount = false;
            return survey(surveys);
        }
        return rows;
    }

    Dataset split() throws IOException {
        ColumnSurvey[] surveys = new ColumnSurvey[names.size()];
        long rows = survey(surveys);
        int[] measured = IntStream.range(0, surveys.length)
                .filter(column -> isArray(surveys[column], column))
                .toArray();
        // Short rows under a wide header would otherwise ask for far more space than the file takes.
        if (rows * measured.length > 64 * input.size()) {
            throw input.fault(
                    "over 98% of its " + rows + " rows by " + measured.length + " columns of numbers are left out");
        }
        Input values = workspace.reserve(input.name(), Double.BYTES * rows * measured.length);
        List<ArraySource> arrays = new ArrayList<>();
        Set<String> taken = new HashSet<>(Set.of("", Skeleton.NAME));
        for (int column : measured) {
            String name = names.get(column);
            while (!taken.add(name)) {
                name = (name + " column " + (column + 1)).strip();
            }
            arrays.add(new ColumnArray(
                    FileArray.of(
                            new ArrayInfo(name, DataType.FLOAT64, rows)
                                    .withNote(surveys[column].style(column).toNote()),
                            values,
                            Double.BYTES * rows * arrays.size(),
                            false),
                    surveys[column].style(column).rounding(),
                    kept.get(column),
                    source.tableOptions().exact().test(names.get(column)),
                    () -> keyPlaces(column)));
        }
        arrays.add(Carried.of(
                Skeleton.NAME, workspace.keep(input.name(), out -> separate(measured, surveys, rows, values, out))));
        return new Dataset(arrays, skeleton.toMetadata(measured.length));
    }

    private void survey(List<String> cells, ColumnSurvey[] surveys) {
        for (int column = 0; column < Math.min(surveys.length, cells.size()); column++) {
            surveys[column].add(cells.get(column), skeleton.mark());
        }
    }

    /** A total is far larger than the rows that it sums, and must still be their sum, so it stays as it is written. */
    private boolean isTotal(Records records) {
        for (int column = 0; labelsCount && column < Math.min(records.size(), LABEL_COLUMNS); column++) {
            if (ColumnNames.isTotal(records.text(column))) {
                return true;
            }
        }
        return false;
    }

    private long[] keyPlaces(int column) {
        return Stream.concat(totalRows.stream(), giantRows.getOrDefault(column, List.of()).stream())
                .filter(row -> !kept.get(column))
                .mapToLong(row -> row)
                .sorted()
                .toArray();
    }

    /** Also notes why a column is kept, if it is. */
    private boolean isArray(ColumnSurvey survey, int column) {
        String name = names.get(column);
        Optional<String> text = survey.textAs(name);
        Optional<String> reason = text.or(() -> survey.keyAs(name))
                .or(() -> Optional.of("as asked")
                        .filter(asked -> source.tableOptions().exact().test(name)));
        reason.ifPresent(why -> source.kept()
                .put(
                        name.isEmpty() || source.kept().containsKey(name)
                                ? (name + " column " + (column + 1)).strip()
                                : name,
                        why));
        kept.set(column, reason.isPresent());
        return text.isEmpty();
    }

    private void separate(int[] measured, ColumnSurvey[] surveys, long rows, Input values, OutputStream text)
            throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(text, UTF_8));
        int batch = (int) Math.min(rows, CsvFormat.batchRows(measured.length));
        ByteBuffer numbers =
                ByteBuffer.allocate(Double.BYTES * batch * measured.length).order(LITTLE_ENDIAN);
        @Nullable String[] replacements = new String[names.size()];
        long row = 0;
        for (Records records = dialect.records(input); records.next(); ) {
            boolean data = skeleton.isData(records);
            if (data && row == rows) {
                throw input.fault("the file changed while it was read");
            }
            boolean total = data && (records.line() == sumLine || isTotal(records));
            if (total) {
                totalRows.add(row);
            }
            for (int i = 0; i < measured.length; i++) {
                int column = measured[i];
                BigDecimal number = data ? ColumnSurvey.numberIn(records.text(column), skeleton.mark()) : null;
                boolean giant =
                        number != null && !total && Math.abs(number.doubleValue()) >= surveys[column].leastGiant();
                if (giant) {
                    giantRows
                            .computeIfAbsent(column, first -> new ArrayList<>())
                            .add(row);
                }
                boolean asWritten = total
                        || giant
                        || kept.get(column)
                        || source.tableOptions().sameText();
                replacements[column] = number == null
                                || asWritten
                                        && !printsAsWritten(number, records.raw(column), surveys[column].style(column))
                        ? null
                        : Skeleton.PLACEHOLDER;
                if (data) {
                    numbers.putDouble(
                            Double.BYTES * (i * batch + (int) (row % batch)),
                            number == null ? Double.NaN : number.doubleValue());
                }
            }
            Skeleton.write(records, skeleton.separator(), replacements, out);
            out.write("\r\n");
            if (data && (++row % batch == 0 || row == rows)) {
                long first = (row - 1) / batch * batch;
                for (int i = 0; i < measured.length; i++) {
                    Workspace.write(
                            values,
                            Double.BYTES * (i * rows + first),
                            numbers.array(),
                            Double.BYTES * i * batch,
                            Double.BYTES * (int) (row - first));
                }
            }
        }
        out.flush();
    }

    private boolean printsAsWritten(BigDecimal number, String cell, NumberStyle style) {
        return style.print(number.doubleValue()).replace('.', skeleton.mark()).equals(cell.strip());
    }
}
