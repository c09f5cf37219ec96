package io.fevq.cli;

import io.fevq.formats.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Rows of text under a header, for the terminal, a CSV file or a page. */
final class Sheet {
    final List<List<String>> rows = new ArrayList<>();

    Sheet(List<String> header) {
        rows.add(header);
    }

    Sheet(String... header) {
        this(List.of(header));
    }

    void add(List<String> row) {
        rows.add(row);
    }

    void add(String... row) {
        add(List.of(row));
    }

    void writeCsv(OutputStream out) throws IOException {
        TableWriter writer = new TableWriter(out);
        for (List<String> row : rows) {
            writer.write(row);
        }
        writer.flush();
    }
}
