package io.fevq.formats.io;

import io.fevq.codec.Dataset;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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

    /** In lower case, without the dot and without a last {@code .gz}; empty if there is none. */
    public static String extensionOf(Path path) {
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        String plain = isGzipped(path) ? name.substring(0, name.lastIndexOf('.')) : name;
        return plain.indexOf('.') < 0 ? "" : plain.substring(plain.lastIndexOf('.') + 1);
    }

    public static boolean isGzipped(Path path) {
        return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).endsWith("." + Gzip.EXTENSION);
    }

    /** The extension that the start of a nameless file suggests. Text of any kind counts as a table. */
    public static String guess(Input input) throws IOException {
        String head = StandardCharsets.ISO_8859_1
                .decode(input.read(0, (int) Math.min(input.size(), 512), "its start"))
                .toString();
        if (head.startsWith("\u0093NUMPY")) {
            return "npy";
        }
        if (head.startsWith("PK\u0003\u0004")) {
            return "npz";
        }
        if (head.startsWith("WAVE", 8)) {
            return "wav";
        }
        if (head.startsWith("ustar", 257)) {
            return "sigmf";
        }
        if (head.startsWith("\0\0\0\0", 4) && head.substring(8).stripLeading().startsWith("{")) {
            return "safetensors";
        }
        boolean marked = head.startsWith("\u00FF\u00FE") || head.startsWith("\u00FE\u00FF");
        return marked || head.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c)) ? "csv" : "";
    }
}
