package io.fevq.cli.common;

import io.fevq.formats.TableOptions;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a CSV file may not show about itself. */
public final class TableFlags {
    @Option(
            names = "--encoding",
            order = 80,
            paramLabel = "NAME",
            description = "Encoding of a CSV file that is not Unicode, such as windows-1251 or GBK.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--decimal-mark",
            order = 81,
            paramLabel = ".|,",
            description = "Decimal mark of a CSV file whose numbers are ambiguous.")
    @Nullable
    Character decimalMark;

    public TableOptions options(Task task) {
        return task.fromFlags(() -> {
            TableOptions options = TableOptions.DETECT.withWarnings(task::warn);
            options = encoding == null ? options : options.withEncoding(encoding);
            return decimalMark == null ? options : options.withDecimalMark(decimalMark);
        });
    }
}
