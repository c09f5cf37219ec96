package io.fevq.formats.table;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.Remedy;
import io.fevq.formats.TableWriter;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.shaping.Source;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Tables as arrays. One that came from a table is written as it was, and other arrays of one or two axes as plain columns. */
public final class CsvFormat implements Format {
    @Override
    public List<String> extensions() {
        return List.of("csv", "tsv", "txt");
    }

    /** How many rows of so many columns to hold at a time. */
    static int batchRows(long columns) {
        return (int) Math.max(1, Math.min(1 << 16, (1 << 22) / Math.max(1, columns)));
    }

    @Override
    public Dataset read(Source source) throws IOException {
        return new CsvSplitter(source).split();
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        List<ArraySource> arrays = Carried.payload(dataset);
        for (ArraySource array : arrays) {
            ArrayInfo info = array.info();
            if (!info.type().isNumeric()
                    || info.type().kind() == DataType.Kind.COMPLEX
                    || info.shape().length == 0
                    || info.shape().length > 2
                    || info.rowValues() > Records.MAX_FIELDS
                    || info.rows() != arrays.get(0).info().rows()) {
                throw target.fault("a table holds real arrays of one or two axes, of as many rows and up to "
                        + Records.MAX_FIELDS + " columns, and " + info + " does not fit; " + Remedy.ONE_ARRAY);
            }
        }
        Optional<Skeleton> skeleton = Skeleton.ofMetadata(dataset.metadata());
        Optional<ArraySource> text = Carried.find(dataset, Skeleton.NAME);
        if (skeleton.isPresent() && text.isPresent()) {
            restore(dataset, skeleton.get(), target);
        } else {
            writePlain(arrays, target);
        }
    }

    /** The arrays' values by row, read in batches. */
    private static final class Cursor {
        private final List<ArraySource> arrays;
        private final int batch;
        private final double[][] held;
        private long start = -1;

        Cursor(List<ArraySource> arrays) {
            this.arrays = arrays;
            batch = batchRows(
                    arrays.stream().mapToLong(array -> array.info().rowValues()).sum());
            held = new double[arrays.size()][];
        }

        double get(int array, long row, int column) throws IOException {
            if (start != row - row % batch) {
                start = row - row % batch;
                for (int i = 0; i < held.length; i++) {
                    held[i] = arrays.get(i)
                            .rows(
                                    start,
                                    Math.min(start + batch, arrays.get(i).info().rows()))
                            .toDoubles();
                }
            }
            return held[array][(int) ((row - start) * arrays.get(array).info().rowValues()) + column];
        }
    }

    private static void restore(Dataset dataset, Skeleton skeleton, Target target) throws IOException {
        List<ArraySource> arrays = Carried.payload(dataset);
        List<NumberStyle> styles = new ArrayList<>();
        for (ArraySource array : arrays) {
            styles.add(NumberStyle.ofNote(array.info().note())
                    .filter(style -> array.info().shape().length == 1)
                    .orElseThrow(() -> target.fault(array.info() + " is not a column of the stored table")));
        }
        String columns = Integer.toString(arrays.size());
        if (!dataset.metadata().getOrDefault(Skeleton.COLUMNS, columns).equals(columns)) {
            throw target.fault("the arrays are not all of the stored table's columns; pick one with ArrayFile.select");
        }
        if (arrays.isEmpty() && Origin.firstRow(dataset).isPresent()) {
            throw target.fault("a table without measurements can only be restored whole");
        }
        Input text = target.workspace()
                .keep(target.path().toString(), copy -> Carried.transfer(dataset, Skeleton.NAME, copy));
        char separator = target.extension().equals(Origin.format(dataset))
                        || target.extension().equals("txt")
                ? skeleton.separator()
                : target.extension().equals("tsv") ? '\t' : skeleton.mark() == ',' ? ';' : ',';
        target.out().write(skeleton.encoding().mark());
        Writer out = new BufferedWriter(
                new OutputStreamWriter(target.out(), skeleton.encoding().charset()));
        Cursor cursor = new Cursor(arrays);
        @Nullable
        String[] numbers = new String
                [1 + styles.stream().mapToInt(NumberStyle::column).max().orElse(0)];
        long rows = arrays.isEmpty() ? Long.MAX_VALUE : arrays.get(0).info().rows();
        long row = -Origin.firstRow(dataset).orElse(0) - 1;
        String pending = "";
        for (Records records = new Records(text, Skeleton.STORED, skeleton.separator(), skeleton.plain());
                records.next(); ) {
            boolean data = skeleton.isData(records);
            row += data ? 1 : 0;
            if (data && (row < 0 || row >= rows)) {
                continue;
            }
            for (int i = 0; i < styles.size(); i++) {
                NumberStyle style = styles.get(i);
                numbers[style.column()] = data && records.text(style.column()).equals(Skeleton.PLACEHOLDER)
                        ? style.print(cursor.get(i, row, 0)).replace('.', skeleton.mark())
                        : null;
            }
            out.write(pending);
            Skeleton.write(records, separator, numbers, out);
            pending = skeleton.ending();
        }
        if (!arrays.isEmpty() && Origin.firstRow(dataset).isEmpty() && row + 1 != rows) {
            throw target.misfit(rows, row + 1);
        }
        out.write(skeleton.ended() ? pending : "");
        out.flush();
    }

    private static void writePlain(List<ArraySource> arrays, Target target) throws IOException {
        TableWriter writer = new TableWriter(target.out(), target.extension().equals("csv") ? ',' : '\t');
        List<String> cells = new ArrayList<>();
        List<NumberStyle> styles = new ArrayList<>();
        for (ArraySource array : arrays) {
            ArrayInfo info = array.info();

            styles.add(NumberStyle.ofNote(info.note())
                    .orElse(new NumberStyle(
                            0, 400, info.type().isInteger() || info.type().bits() > 32 ? 17 : 9, false)));
            String name = info.name().isEmpty() ? "value" : info.name();
            LongStream.range(0, info.shape().length == 1 ? 1 : info.shape()[1])
                    .limit(Records.MAX_FIELDS)
                    .forEach(column -> cells.add(info.shape().length == 1 ? name : name + column));
        }
        writer.write(cells);
        Cursor cursor = new Cursor(arrays);
        for (long row = 0, rows = cells.isEmpty() ? 0 : arrays.get(0).info().rows(); row < rows; row++) {
            cells.clear();
            for (int i = 0; i < arrays.size(); i++) {
                for (int column = 0; column < arrays.get(i).info().rowValues(); column++) {
                    double value = cursor.get(i, row, column);
                    if (Math.abs(value) >= 0x1p53 && arrays.get(i).info().type().isInteger()) {
                        throw target.fault("a table is written through doubles, which cannot hold row " + row + " of "
                                + arrays.get(i).info() + "; write .npz");
                    }
                    cells.add(styles.get(i).print(value));
                }
            }
            writer.write(cells);
        }
        writer.flush();
    }
}
