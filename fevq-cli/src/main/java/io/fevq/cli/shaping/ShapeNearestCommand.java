package io.fevq.cli.shaping;

import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.Dataset;
import io.fevq.formats.ArrayFile;
import io.fevq.shaping.Constellation;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "nearest",
        description = "Find the nearest point within the energy bound to each received block.",
        footer = {"", "Example:", "  fevq shape nearest --ask 8 --length 96 --bits 168 received.npy -o symbols.npy"})
public final class ShapeNearestCommand extends ReceiverTask {

    @Option(
            names = {"-o", "--output"},
            order = 9,
            required = true,
            paramLabel = "SYMBOLS.npy",
            description = "The decided symbols.")
    Path output;

    @Override
    Outcome run(Constellation set, Received received, Bar bar) throws IOException {
        ArrayFile.write(
                bar.following(Dataset.of(SymbolRows.of(received.blocks(), length, qam != null, received::nearest))),
                Outputs.checked(output, input, gains),
                outputs.force);
        return new Outcome()
                .put("output", output.toString())
                .put("blocks", received.blocks())
                .put("method", solving.name())
                .line(input + " -> " + output + ": " + Text.count(received.blocks(), "block") + ", by "
                        + solving.name());
    }
}
