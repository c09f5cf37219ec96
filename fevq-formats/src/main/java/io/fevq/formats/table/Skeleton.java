package io.fevq.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.formats.io.Input;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table with a zero in place of each measurement, and what is needed to write it as it was written.
 *
 * @param headerLine the last line that is not data
 * @param ending the line ending
 * @param ended whether the last line has one
 * @param plain whether it has no quoting; see {@link Records}
 */
record Skeleton(
        TextEncoding encoding,
        char separator,
        char mark,
        long headerLine,
        String ending,
        boolean ended,
        boolean plain) {
    static final String NAME = "table-text";
    static final String PLACEHOLDER = "0";
    static final TextEncoding STORED = new TextEncoding(UTF_8, false, false);
    /** The metadata entry with the number of columns whose measurements were taken out. */
    static final String COLUMNS = "table-columns";

    private static final String KEY = "table";
    private static final Pattern FORM = Pattern.compile(
            "([\\w.:+-]{1,40}) (bom|plain) ([^\"\\r\\n]) ([.,]) (\\d{1,17}) (lf|crlf|cr) (ended|open)( plain)?");

    /** Looks at the first record's ending and at the last character. */
    static Skeleton of(Input input, Dialect dialect, char mark, long headerLine) throws IOException {
        Reader reader = dialect.encoding().reader(input);
        char[] buffer = new char[1 << 16];
        char last = 0;
        for (int count = reader.read(buffer); count > 0; count = reader.read(buffer)) {
            last = buffer[count - 1];
        }
        return new Skeleton(
                dialect.encoding(),
                dialect.separator(),
                mark,
                headerLine,
                firstEnding(input, dialect),
                last == '\n' || last == '\r',
                dialect.plain());
    }

    /** Passes over the breaks within quoted cells. The CR CR LF that Python writes on Windows counts as CR LF. */
    private static String firstEnding(Input input, Dialect dialect) throws IOException {
        Records records = dialect.records(input);
        long within = records.next()
                ? IntStream.range(0, records.size())
                        .mapToLong(i -> records.raw(i)
                                .chars()
                                .filter(c -> c == '\r' || c == '\n')
                                .count())
                        .sum()
                : 0;
        Reader reader = new BufferedReader(dialect.encoding().reader(input));
        int c = reader.read();
        while (c >= 0 && (c != '\r' && c != '\n' || within-- > 0)) {
            c = reader.read();
        }
        if (c != '\r') {
            return "\n";
        }
        int next = reader.read();
        return next == '\n' || next == '\r' && reader.read() == '\n' ? "\r\n" : "\r";
    }

    Map<String, String> toMetadata(int columns) {
        return new TreeMap<>(Map.of(
                COLUMNS,
                Integer.toString(columns),
                KEY,
                String.join(
                        " ",
                        encoding.charset().name(),
                        encoding.marked() ? "bom" : "plain",
                        String.valueOf(separator),
                        String.valueOf(mark),
                        Long.toString(headerLine),
                        ending.replace("\r", "cr").replace("\n", "lf"),
                        (ended ? "ended" : "open") + (plain ? " plain" : ""))));
    }

    static Optional<Skeleton> ofMetadata(Map<String, String> metadata) {
        Matcher parts = FORM.matcher(metadata.getOrDefault(KEY, ""));
        if (!parts.matches()) {
            return Optional.empty();
        }
        Charset charset = Charset.availableCharsets().getOrDefault(parts.group(1), UTF_8);
        return Optional.of(new Skeleton(
                new TextEncoding(
                        charset.canEncode() ? charset : UTF_8, parts.group(2).equals("bom"), false),
                parts.group(3).charAt(0),
                parts.group(4).charAt(0),
                Long.parseLong(parts.group(5)),
                parts.group(6).replace("cr", "\r").replace("lf", "\n"),
                parts.group(7).equals("ended"),
                parts.group(8) != null));
    }

    boolean isData(Records records) {
        return records.line() > headerLine && records.filled() > 0;
    }

    /** Writes a record without its line ending, with the quotes it had, and with some cells' text replaced. */
    static void write(Records records, char separator, @Nullable String[] replacements, Writer out) throws IOException {
        for (int i = 0; i < records.size(); i++) {
            String replacement = i < replacements.length ? replacements[i] : null;
            String cell = records.raw(i);
            if (replacement != null) {
                int start = cell.length() - cell.stripLeading().length();
                cell = cell.substring(0, start)
                        + replacement
                        + cell.substring(Math.max(start, cell.stripTrailing().length()));
            }
            if (i > 0) {
                out.write(separator);
            }
            out.write(
                    records.needsQuotes(i, separator) && replacement == null
                                    || records.isQuoted(i)
                                    || replacement != null && replacement.indexOf(separator) >= 0
                            ? '"' + cell.replace("\"", "\"\"") + '"'
                            : cell);
        }
    }
}
