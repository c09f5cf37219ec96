package io.fevq.formats.io;

import io.fevq.codec.Dataset;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;

/** What a dataset's metadata says of the file it came from. */
public final class Origin {
    /** The entry that holds that file's extension. */
    public static final String FORMAT = "format";

    /** The entry that holds the index of the first row, once rows were cut out. */
    public static final String FIRST_ROW = "first-row";

    private Origin() {}

    /** The extension of the file that a dataset came from; empty if it came from none. */
    public static String format(Dataset dataset) {
        return dataset.metadata().getOrDefault(FORMAT, "");
    }

    /** Where a dataset's rows start among those of its file, if some were cut out. */
    public static OptionalLong firstRow(Dataset dataset) {
        String row = dataset.metadata().getOrDefault(FIRST_ROW, "");
        return row.matches("\\d{1,17}") ? OptionalLong.of(Long.parseLong(row)) : OptionalLong.empty();
    }

    /** In lower case, without the dot; empty if there is none. */
    public static String extensionOf(Path path) {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }
}
