package io.fevq.formats;

import io.fevq.formats.io.TextOptions;
import io.fevq.formats.table.NumberText;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a CSV file does not always show about itself. Immutable. */
public final class TableOptions {
    /** Detects everything, refuses what is ambiguous, and drops warnings. */
    public static final TableOptions DETECT =
            new TableOptions(null, NumberText.UNKNOWN, warning -> {}, name -> false, false);

    final TextOptions text;

    private TableOptions(
            @Nullable Charset encoding,
            char decimalMark,
            Consumer<String> warnings,
            Predicate<String> exact,
            boolean sameText) {
        text = new TextOptions(encoding, decimalMark, warnings, exact, sameText);
    }

    /** Sets the encoding of a file that has no byte-order mark. */
    public TableOptions withEncoding(Charset encoding) {
        return new TableOptions(encoding, text.decimalMark(), text.warnings(), text.exact(), text.sameText());
    }

    /** Sets the decimal mark, a point or a comma; the other then groups thousands. */
    public TableOptions withDecimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw new IllegalArgumentException("the decimal mark is . or , and not " + mark);
        }
        return new TableOptions(text.encoding(), mark, text.warnings(), text.exact(), text.sameText());
    }

    /** Sets who is told when something had to be assumed. */
    public TableOptions withWarnings(Consumer<String> listener) {
        return new TableOptions(text.encoding(), text.decimalMark(), listener, text.exact(), text.sameText());
    }

    /** Keeps the columns whose names pass a test as they are written, when a table is read as arrays. */
    public TableOptions withExact(Predicate<String> names) {
        return new TableOptions(text.encoding(), text.decimalMark(), text.warnings(), names, text.sameText());
    }

    /** For compression without loss: a cell that would be written back in another way, such as 1.50 as 1.5, stays text when a table is read as arrays. */
    public TableOptions withSameText(boolean same) {
        return new TableOptions(text.encoding(), text.decimalMark(), text.warnings(), text.exact(), same);
    }

    @Override
    public String toString() {
        return "TableOptions[encoding " + (text.encoding() == null ? "detected" : text.encoding()) + ", decimal mark "
                + (text.decimalMark() == NumberText.UNKNOWN ? "detected" : String.valueOf(text.decimalMark())) + "]";
    }
}
