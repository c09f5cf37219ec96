package io.fevq.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.fevq.formats.table.NumberText;
import io.fevq.formats.table.TextEncoding;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes UTF-8 CSV that is safe to open in a spreadsheet: text that would run as a formula gets an apostrophe. */
public final class TableWriter implements Flushable {
    private final CsvWriter csv;

    /** Starts a comma-separated table. Flush it at the end; the stream stays open. */
    public TableWriter(OutputStream out) throws IOException {
        this(out, ',');
    }

    /** Starts a table with another separator, such as a tab. */
    public TableWriter(OutputStream out, char separator) throws IOException {
        this(out, separator, false);
    }

    /** Excel reads UTF-8 as a legacy code page unless it starts with a byte-order mark. */
    TableWriter(OutputStream out, char separator, boolean marked) throws IOException {
        out.write(new TextEncoding(UTF_8, marked, false).mark());
        csv = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .build(new OutputStreamWriter(out, UTF_8));
    }

    /** Writes one row. */
    public void write(List<String> cells) throws IOException {
        try {
            csv.writeRecord(cells.stream().map(TableWriter::defused).toList());
        } catch (UncheckedIOException fault) {
            throw fault.getCause();
        }
    }

    private static String defused(String cell) {
        String start = cell.stripLeading();
        boolean formula = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0;
        return formula && NumberText.parse(cell, '.') == null && NumberText.parse(cell, ',') == null
                ? "'" + cell
                : cell;
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }
}
