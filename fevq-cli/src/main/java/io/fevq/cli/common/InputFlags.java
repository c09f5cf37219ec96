package io.fevq.cli.common;

import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.TableOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read an array file. */
public final class InputFlags {

    @Option(
            names = "--missing",
            order = 70,
            paramLabel = "VALUE",
            description = "A value that marks missing data, such as -9999. It is kept apart from the others.")
    @Nullable
    public Double missing;

    @Mixin
    RawFlags raw = new RawFlags();

    @Mixin
    public TableFlags table = new TableFlags();

    public OptionalDouble missing() {
        return missing == null ? OptionalDouble.empty() : OptionalDouble.of(missing);
    }

    public ArrayFile open(Path path, Task task) throws IOException {
        return open(path, options -> options, task);
    }

    /** Opens a file, if it is a table with the options changed. */
    public ArrayFile open(Path path, UnaryOperator<TableOptions> change, Task task) throws IOException {
        ArrayFile file = raw.open(path, change.apply(table.options(task)), task);
        VectorModule.loadFor(file.dataset());
        return file;
    }

    /** The numeric array of a name, or the only one. */
    public static ArraySource one(Dataset dataset, @Nullable String name) {
        List<ArraySource> arrays = ArrayFile.data(name == null ? dataset : ArrayFile.select(dataset, name));
        if (arrays.size() != 1 || !arrays.get(0).info().type().isNumeric()) {
            throw new IllegalArgumentException("one array of numbers is needed, and it holds "
                    + (arrays.size() == 1 ? arrays.get(0).info() : Text.count(arrays.size(), "array")));
        }
        return arrays.get(0);
    }
}
