package io.fevq.cli.output;

import io.fevq.formats.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Rows of text under a header, for the terminal, a CSV file or a page. */
public final class Sheet {
    public final List<List<String>> rows = new ArrayList<>();

    public Sheet(List<String> header) {
        rows.add(header);
    }

    public Sheet(String... header) {
        this(List.of(header));
    }

    public void add(List<String> row) {
        rows.add(row);
    }

    public void add(String... row) {
        add(List.of(row));
    }

    public void writeCsv(OutputStream out) throws IOException {
        TableWriter writer = new TableWriter(out);
        for (List<String> row : rows) {
            writer.write(row);
        }
        writer.flush();
    }
}
