package io.fevq.formats.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.fevq.formats.io.Input;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** A CSV file's records one at a time, blank ones included, with each field as written and whether it was quoted. */
public final class Records {
    static final int MAX_FIELDS = 1 << 16;
    private static final int MAX_RECORD_CHARS = 1 << 22;

    private static final char NO_QUOTE = '\uFFFF';

    private final Input input;
    private final char separator;
    private final boolean plain;
    private boolean comment;
    private final Handler handler = new Handler();
    private final Iterator<Handler> iterator;

    /** In a plain file quotes are characters like any other, a line may be a comment, and spaces that separate may be several. */
    Records(Input input, TextEncoding encoding, char separator, boolean plain) {
        this.input = input;
        this.separator = separator;
        this.plain = plain;
        iterator = CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(plain ? NO_QUOTE : '"')
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .maxBufferSize(MAX_RECORD_CHARS)
                .build(handler, encoding.reader(input))
                .iterator();
    }

    private static final class Handler extends AbstractBaseCsvCallbackHandler<Handler> {
        String[] fields = new String[16];
        boolean[] quoted = new boolean[16];
        int count;
        long line;
        private long chars;

        @Override
        protected void handleBegin(long startingLine) {
            line = startingLine;
            count = 0;
            chars = 0;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean isQuoted) {
            chars += length;
            if (count == MAX_FIELDS || chars > MAX_RECORD_CHARS) {
                throw new CsvParseException("too long");
            }
            if (count == fields.length) {
                fields = Arrays.copyOf(fields, 2 * count);
                quoted = Arrays.copyOf(quoted, 2 * count);
            }
            fields[count] = new String(buffer, offset, length);
            quoted[count++] = isQuoted;
        }

        @Override
        protected Handler buildRecord() {
            return this;
        }
    }

    public boolean next() throws IOException {
        try {
            boolean found = iterator.hasNext() && iterator.next() != null;
            if (found && plain) {
                regroup();
            }
            return found;
        } catch (CsvParseException tooLong) {
            throw input.fault("near line " + Math.max(1, line()) + ": a row has over " + MAX_FIELDS + " cells or "
                    + MAX_RECORD_CHARS + " characters; is a quote not closed?");
        } catch (UncheckedIOException fault) {
            throw fault.getCause();
        }
    }

    /** A comment becomes one field, and spare spaces go in front of the field that follows them. */
    private void regroup() {
        String first = raw(0).stripLeading();
        comment = first.startsWith("#")
                && (separator == ' ' || first.startsWith("# ") || first.length() == 1 && handler.count == 1);
        if (comment) {
            handler.fields[0] = String.join(
                    String.valueOf(separator), Arrays.asList(handler.fields).subList(0, handler.count));
            handler.count = 1;
        } else if (separator == ' ') {
            int kept = 0;
            for (int i = 0, spaces = 0; i < handler.count; i++) {
                if (handler.fields[i].isEmpty() && i + 1 < handler.count) {
                    spaces++;
                } else {
                    handler.fields[kept++] = " ".repeat(spaces) + handler.fields[i];
                    spaces = 0;
                }
            }
            handler.count = kept;
        }
    }

    boolean isComment() {
        return comment;
    }

    /** Whether a field must be quoted when it is written with a separator. */
    boolean needsQuotes(int index, char other) {
        if (plain && (comment || other == separator)) {
            return false;
        }
        return isQuoted(index)
                || raw(index).indexOf(other) >= 0
                || plain && raw(index).indexOf('"') >= 0;
    }

    /** The line on which the record starts, from 1. */
    public long line() {
        return handler.line;
    }

    int size() {
        return handler.count;
    }

    /** A field as written; empty beyond the last. */
    String raw(int index) {
        return index < handler.count ? handler.fields[index] : "";
    }

    boolean isQuoted(int index) {
        return handler.quoted[index];
    }

    /** A field without the spaces around it, its accents composed so that equal text compares equal. */
    public String text(int index) {
        String text = raw(index).strip();
        if (text.length() > 1 && text.charAt(0) == '"' && text.endsWith("\"") && !isQuoted(index)) {
            text = text.substring(1, text.length() - 1).replace("\"\"", "\"");
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("^[\\h\\uFEFF]+|(?<!\\h)\\h+$", "");
            }
        }
        return text;
    }

    /** The number of fields up to the last that is not blank. A comment has none. */
    public int filled() {
        int count = comment ? 0 : size();
        while (count > 0 && raw(count - 1).isBlank()) {
            count--;
        }
        return count;
    }

    List<String> texts() {
        return IntStream.range(0, size()).mapToObj(this::text).toList();
    }
}
