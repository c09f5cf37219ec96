package io.fevq.cli.quantizer;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Task;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.FormatException;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The values that a quantiser is designed or evaluated on. */
final class SourceFlags {
    /** As in the paper. */
    static final int VALUES = 600_000;

    static final long DESIGN_SEED = 1;
    static final long EVALUATION_SEED = 2;
    private static final int STRETCHES = 256;

    @Option(
            names = "--source",
            order = 0,
            paramLabel = "NAME|FILE",
            description = "gaussian (the default), laplacian, uniform, or a file of arrays.")
    String source = "gaussian";

    @Option(
            names = "--array",
            order = 60,
            paramLabel = "NAME",
            description = "The array to use, if the file has several.")
    @Nullable
    String array;

    @Option(
            names = "--seed",
            order = 61,
            paramLabel = "N",
            description = "Seed of a named source (default: 1 to design, 2 to evaluate).")
    @Nullable
    Long seed;

    @Mixin
    InputFlags reading = new InputFlags();

    private Optional<Source> named() {
        return Stream.of(Source.values())
                .filter(known -> known.name().equalsIgnoreCase(source))
                .findFirst();
    }

    @Nullable
    Path file() {
        return named().isPresent() ? null : Path.of(source);
    }

    /** About {@link #VALUES} values. From a larger file they are whole blocks from all over it, without the missing ones. */
    double[] values(int blockValues, long usualSeed, Task task) throws IOException {
        Path path = file();
        if (path == null) {
            return named().orElseThrow().sample(VALUES, seed != null ? seed : usualSeed);
        }
        if (!Files.exists(path)) {
            throw new FormatException(source, "no such file; the named sources are gaussian, laplacian and uniform");
        }
        try (ArrayFile file = reading.open(path, task)) {
            ArraySource whole = InputFlags.one(file.dataset(), array);
            DataType type = whole.info().type().valueType();
            long count = whole.info().values();
            int length = (int) (count <= VALUES ? count : (VALUES / STRETCHES / blockValues + 1L) * blockValues);
            int stretches = count <= VALUES ? 1 : Math.max(1, VALUES / length);
            byte[] bytes = new byte[stretches * length * (type.bits() / 8)];
            for (int i = 0, size = bytes.length / stretches; i < stretches; i++) {
                whole.read(
                        count / stretches / blockValues * i * blockValues * (type.bits() / 8), bytes, i * size, size);
            }
            double missing = reading.missing().orElse(Double.NaN);
            return Arrays.stream(ArraySource.of(new ArrayInfo("", type, (long) stretches * length), bytes)
                            .toDoubles())
                    .filter(value -> Double.isFinite(value)
                            && value != missing
                            && !(type.bits() <= 32 && value == (float) missing))
                    .toArray();
        }
    }
}
