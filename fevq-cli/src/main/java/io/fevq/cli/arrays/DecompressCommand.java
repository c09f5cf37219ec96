package io.fevq.cli.arrays;

import io.fevq.cli.common.Saved;
import io.fevq.cli.common.Task;
import io.fevq.cli.common.VectorModule;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Restore a .fevq file, or some of its rows.",
        footer = {"", "Example:", "  fevq decompress weights.fevq --array embeddings --rows 0:100 -o first.npy"})
public final class DecompressCommand extends Task {
    private static final Pattern RANGE = Pattern.compile("(\\d{0,18}):(\\d{0,18})");

    @Parameters(paramLabel = "IN", description = "The .fevq file; - for standard input.")
    Path input;

    @Option(
            names = {"-o", "--output"},
            order = 1,
            paramLabel = "OUT",
            description = "The file or folder to write; its extension picks the format (default: the original's).")
    @Nullable
    Path output;

    @Option(
            names = "--rows",
            order = 2,
            paramLabel = "A:B",
            description = "Only rows A up to B, counted from 0, B left out. Either may be omitted.")
    @Nullable
    String rows;

    @Option(names = "--array", order = 3, paramLabel = "NAME", description = "Only this array.")
    @Nullable
    String array;

    @Option(
            names = "--model",
            order = 4,
            paramLabel = "M",
            description = "The model that the file was compressed with.")
    @Nullable
    Path model;

    @Option(
            names = "--salvage",
            order = 5,
            description = "Write what is sound of a damaged file, NaN or 0 for the rest, and list the lost rows.")
    boolean salvage;

    @Option(names = "--threads", order = 6, paramLabel = "N", description = "Threads to use (default: all processors).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected Object subject() {
        return input;
    }

    @Override
    protected Outcome run() throws IOException {
        Matcher range = RANGE.matcher(Objects.requireNonNullElse(rows, ":"));
        if (!range.matches() || bound(range.group(1), 0) > bound(range.group(2), Long.MAX_VALUE)) {
            throw usage("--rows takes two rising whole numbers with a colon between them, as in 100:200");
        }
        LostRows lost = new LostRows();
        try (Bar bar = new Bar("decompress");
                FevqFile opened = salvage
                        ? FevqFile.salvage(Saved.seekable(input), lost)
                        : FevqFile.open(Saved.seekable(input))) {
            FevqFile file = Saved.withModel(fromFlags(() -> opened.withThreads(threads)), model);
            Dataset dataset = array == null ? file.dataset() : ArrayFile.select(file.dataset(), array);
            dataset = rows == null ? dataset : cut(dataset, range);
            VectorModule.loadFor(dataset);
            Path target = outputFor(input, output, ArrayFile.isFolder(dataset) ? "" : ArrayFile.extension(dataset));
            ArrayFile.write(bar.following(dataset), Outputs.checked(target, input, model), outputs.force);
            long values = ArrayFile.data(dataset).stream()
                    .mapToLong(source -> source.info().values())
                    .sum();
            Long bytes = Files.isRegularFile(target) ? Files.size(target) : null;
            Outcome outcome = new Outcome()
                    .put("output", target.toString())
                    .put("bytes", bytes)
                    .put("values", values)
                    .put("seconds", bar.seconds())
                    .line(FileNames.nameOf(input) + " -> " + target + ": " + Text.count(values, "value") + ", "
                            + (bytes == null ? "" : Text.bytes(bytes) + ", ") + Text.fixed(bar.seconds(), 2) + " s");
            return salvage ? lost.addTo(outcome, warning -> warn(input + ": " + warning)) : outcome;
        }
    }

    private static long bound(String digits, long absent) {
        return digits.isEmpty() ? absent : Long.parseLong(digits);
    }

    private static Dataset cut(Dataset dataset, Matcher range) {
        List<ArraySource> arrays = ArrayFile.data(dataset);
        long from = bound(range.group(1), 0);
        long to = bound(
                range.group(2),
                arrays.stream().mapToLong(source -> source.info().rows()).max().orElse(0));
        try {
            return ArrayFile.rows(dataset, from, to);
        } catch (IndexOutOfBoundsException outside) {
            throw new IllegalArgumentException(
                    outside.getMessage() + (arrays.size() > 1 ? "; pick an array with --array" : ""), outside);
        }
    }
}
