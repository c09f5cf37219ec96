package io.fevq.cli.quantizer;

import io.fevq.cli.common.Task;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.formats.OutputFile;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Enumerator;
import io.fevq.shaping.Quantizer;
import io.fevq.shaping.QuantizerDesigner;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "design",
        description = "Design a quantiser for a source, and save it as JSON.",
        footer = {
            "",
            "Example:",
            "  fevq quantizer design --source gaussian --length 128 --levels 8 --bits 2.5 -o q.json"
        })
public final class DesignCommand extends Task {
    @Mixin
    SourceFlags source = new SourceFlags();

    @Option(
            names = "--length",
            order = 1,
            required = true,
            paramLabel = "n",
            description = "Values in a block, up to 4096.")
    int length;

    @Option(
            names = "--levels",
            order = 2,
            required = true,
            paramLabel = "K",
            description = "Levels for each value, from 2 to 256.")
    int levels;

    @Option(names = "--bits", order = 3, required = true, paramLabel = "R", description = "Bits for each value.")
    double bits;

    @Option(
            names = {"-o", "--output"},
            order = 4,
            required = true,
            paramLabel = "Q.json",
            description = "The design to write.")
    Path output;

    @Option(
            names = "--lloyd-max-costs",
            order = 5,
            description = "Keep the Lloyd-Max quantiser's costs, as the paper does.")
    boolean lloydMaxCosts;

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected @Nullable Object subject() {
        return source.file();
    }

    @Override
    protected Outcome run() throws IOException {
        QuantizerDesigner designer = fromFlags(() -> QuantizerDesigner.of(length, levels, bits));
        try (OutputFile file = outputs.create(output, source.file())) {
            double[] training = source.values(length, SourceFlags.DESIGN_SEED, this);
            Quantizer quantizer = (lloydMaxCosts ? designer.withLloydMaxCosts() : designer).design(training);
            double snr = quantizer.evaluate(training, Solver.lp()).snrDb();
            quantizer.save(file.stream());
            file.commit();
            Enumerator index = quantizer.enumerator();
            return new Outcome()
                    .put("output", output.toString())
                    .put("length", length)
                    .put("block_bits", quantizer.blockBits())
                    .put("bits_per_value", quantizer.bitsPerValue())
                    .put("budget", quantizer.set().budget())
                    .put("training_snr_db", snr)
                    .put("exact_index", index.isExact())
                    .put("precision_loss_bits", index.lossBits())
                    .line(output + ": " + length + " values of " + levels + " levels in " + quantizer.blockBits()
                            + " bits")
                    .line("  rate   " + Text.fixed(quantizer.bitsPerValue(), 4) + " bits a value, counted exactly")
                    .line("  error  SNR " + Text.decibels(snr) + " on " + Text.count(training.length, "training value"))
                    .line("  index  " + Text.indexing(index.isExact(), index.lossBits()));
        }
    }
}
