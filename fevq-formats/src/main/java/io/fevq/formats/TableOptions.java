package io.fevq.formats;

import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a CSV file does not always show about itself. Immutable. */
public final class TableOptions {
    /** Detects everything, refuses what is ambiguous, and drops warnings. */
    public static final TableOptions DETECT = new TableOptions(null, NumberText.UNKNOWN, warning -> {});

    final @Nullable Charset encoding;
    final char decimalMark;
    final Consumer<String> warnings;

    private TableOptions(@Nullable Charset encoding, char decimalMark, Consumer<String> warnings) {
        this.encoding = encoding;
        this.decimalMark = decimalMark;
        this.warnings = warnings;
    }

    /** Sets the encoding of a file that has no byte-order mark. */
    public TableOptions withEncoding(Charset encoding) {
        return new TableOptions(encoding, decimalMark, warnings);
    }

    /** Sets the decimal mark, a point or a comma; the other then groups thousands. */
    public TableOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new IllegalArgumentException("the decimal mark is . or , and not " + mark);
        }
        return new TableOptions(encoding, mark, warnings);
    }

    /** Sets who is told when something had to be assumed. */
    public TableOptions withWarnings(Consumer<String> listener) {
        return new TableOptions(encoding, decimalMark, listener);
    }
}
