package io.fevq.cli.arrays;

import io.fevq.cli.common.Task;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.Report;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Make a small array of Gaussian values, compress it in memory, and show its size and error.",
        footer = {"", "Example:", "  fevq example --bits 2.5 -o example.npy"})
public final class ExampleCommand extends Task {
    private static final int ROWS = 256;
    private static final int WIDTH = 384;

    @Option(names = "--bits", order = 1, paramLabel = "R", description = "Bits for each value (default: 4).")
    double bits = 4;

    @Option(
            names = {"-o", "--output"},
            order = 2,
            paramLabel = "OUT",
            description = "Also save the array, to try the other commands on.")
    @Nullable
    Path output;

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected Outcome run() throws IOException {
        Compressor compressor = fromFlags(() -> Compressor.atBits(bits));
        Random random = new Random(1);
        float[] values = new float[ROWS * WIDTH];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) random.nextGaussian();
        }
        Dataset dataset = Dataset.of(ArraySource.of("", values, ROWS, WIDTH));
        if (output != null) {
            ArrayFile.write(dataset, output, outputs.force);
        }
        try (Bar bar = new Bar("example")) {
            Report report = compressor.compress(dataset, OutputStream.nullOutputStream());
            return CompressionSummary.of(
                            ROWS + "x" + WIDTH + " Gaussian floats", 0, "memory", dataset, report, bar.seconds())
                    .put("output", output == null ? null : output.toString())
                    .line("  bound  no quantiser can pass " + Text.decibels(6.0206 * bits)
                            + " on such values at this rate");
        }
    }
}
