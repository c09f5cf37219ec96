package io.fevq.cli.common;

import io.fevq.cli.output.FileNames;
import io.fevq.codec.DataType;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a file of bare numbers holds. */
public final class RawFlags {

    private static final Pattern TYPE = Pattern.compile("(f|float|bf|bfloat|i|int|u|uint|c|complex)(\\d{1,3})");

    @Option(
            names = "--dtype",
            order = 71,
            paramLabel = "TYPE",
            description = "Type of a raw little-endian file: f16, bf16, f32, f64, i8 to i64, u8 to u64, c64, c128.")
    @Nullable
    String dtype;

    @Option(
            names = "--shape",
            order = 72,
            split = "[,x]",
            splitSynopsisLabel = ",",
            paramLabel = "N",
            description = "Shape of a raw file, slowest axis first. One axis may be -1.")
    long @Nullable [] shape;

    public ArrayFile open(Path path, TableOptions options, Task task) throws IOException {
        if (dtype == null && shape != null) {
            throw task.usage("--shape needs --dtype");
        }
        boolean raw = !FileNames.namesAFormat(path);
        String type = dtype;
        boolean piped = FileNames.isPiped(path);
        if (type != null && raw) {
            DataType known = task.fromFlags(() -> typeOf(type));
            long[] axes = shape != null ? shape : new long[] {-1};
            return piped
                    ? ArrayFile.openRaw(System.in, FileNames.nameOf(path), known, axes)
                    : ArrayFile.openRaw(path, known, axes);
        }
        ArrayFile file =
                piped ? ArrayFile.open(System.in, FileNames.nameOf(path), options) : ArrayFile.open(path, options);
        if (type != null) {
            task.warn(path + ": it states its own type and shape, so --dtype and --shape do not apply to it");
        }

        return file;
    }

    private static DataType typeOf(String name) {
        Matcher parts = TYPE.matcher(name.toLowerCase(Locale.ROOT));
        if (!parts.matches() || name.matches("(?i)[bf].*\\D8|f8")) {
            throw new IllegalArgumentException("--dtype " + name + " is unknown; examples are f32, i16 and c64");
        }
        DataType.Kind kind =
                switch (name.toLowerCase(Locale.ROOT).charAt(0)) {
                    case 'f' -> DataType.Kind.FLOAT;
                    case 'b' -> DataType.Kind.BRAIN_FLOAT;
                    case 'i' -> DataType.Kind.SIGNED;
                    case 'u' -> DataType.Kind.UNSIGNED;
                    default -> DataType.Kind.COMPLEX;
                };
        return DataType.of(kind, Integer.parseInt(parts.group(2)));
    }
}
