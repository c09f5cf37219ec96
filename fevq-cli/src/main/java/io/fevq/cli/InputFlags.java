package io.fevq.cli;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read an array file. */
final class InputFlags {
    private static final Pattern TYPE = Pattern.compile("(f|float|bf|bfloat|i|int|u|uint|c|complex)(\\d{1,3})");

    @Option(
            names = "--missing",
            order = 70,
            paramLabel = "VALUE",
            description = "A value that marks missing data, such as -9999. It returns exactly.")
    @Nullable
    Double missing;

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

    @Mixin
    TableFlags table = new TableFlags();

    OptionalDouble missing() {
        return missing == null ? OptionalDouble.empty() : OptionalDouble.of(missing);
    }

    ArrayFile open(Path path, Task task) throws IOException {
        if (dtype == null && shape != null) {
            throw task.usage("--shape needs --dtype");
        }
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        String extension = name.substring(name.lastIndexOf('.') + 1);
        boolean raw = extension.equals("raw")
                || extension.equals("bin")
                || !ArrayFile.extensions().contains(extension);
        String type = dtype;
        ArrayFile file = type != null && raw
                ? ArrayFile.openRaw(path, task.fromFlags(() -> typeOf(type)), shape != null ? shape : new long[] {-1})
                : ArrayFile.open(path, table.options(task));
        if (type != null && !raw) {
            task.warn(path + ": it states its own type and shape, so --dtype and --shape do not apply to it");
        }
        VectorModule.loadFor(file.dataset());
        return file;
    }

    /** The numeric array of a name, or the only one. */
    static ArraySource one(Dataset dataset, @Nullable String name) {
        List<ArraySource> arrays = ArrayFile.data(name == null ? dataset : ArrayFile.select(dataset, name));
        if (arrays.size() != 1 || !arrays.get(0).info().type().isNumeric()) {
            throw new IllegalArgumentException("one array of numbers is needed, and it holds "
                    + (arrays.size() == 1 ? arrays.get(0).info() : Text.count(arrays.size(), "array")));
        }
        return arrays.get(0);
    }

    private static DataType typeOf(String name) {
        Matcher parts = TYPE.matcher(name.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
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
