package io.fevq.cli.quantizer;

import io.fevq.cli.common.Saved;
import io.fevq.cli.common.SolverFlags;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.knapsack.Counts;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Evaluation;
import io.fevq.shaping.Quantizer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        description = "Measure a design's rate, error and work on fresh values.",
        footer = {"", "Example:", "  fevq quantizer evaluate q.json --method simplex --max-pivots 25"})
public final class EvaluateCommand extends Task {
    /** Counted for each value; the others for each block. */
    private static final List<Counts.Kind> ARITHMETIC =
            List.of(Counts.Kind.ADDITIONS, Counts.Kind.COMPARISONS, Counts.Kind.MULTIPLICATIONS, Counts.Kind.DIVISIONS);

    @Parameters(paramLabel = "Q.json", description = "The design.")
    Path design;

    @Mixin
    SourceFlags source = new SourceFlags();

    @Mixin
    SolverFlags solving = new SolverFlags();

    @Override
    protected Object subject() {
        return Objects.requireNonNullElse(source.file(), design);
    }

    @Override
    protected Outcome run() throws IOException {
        Solver solver = solving.counts() ? solving.solver(this).counting() : solving.solver(this);
        Quantizer quantizer = Saved.quantizer(design);
        Evaluation result =
                quantizer.evaluate(source.values(quantizer.blockValues(), SourceFlags.EVALUATION_SEED, this), solver);
        Outcome outcome = new Outcome()
                .put("method", solving.name())
                .put("blocks", result.blocks())
                .put("bits_per_value", quantizer.bitsPerValue())
                .put("snr_db", result.snrDb())
                .line(design + " on " + Text.count(result.blocks(), "block") + " of " + source.source + ", by "
                        + solving.name())
                .line("  rate   " + Text.fixed(quantizer.bitsPerValue(), 4) + " bits a value")
                .line("  error  SNR " + Text.decibels(result.snrDb()));
        if (!solving.counts()) {
            return outcome;
        }
        Sheet sheet = new Sheet("count", "for each", "mean", "peak");
        for (Counts.Kind kind : Counts.Kind.values()) {
            int values = ARITHMETIC.contains(kind) ? 1 : quantizer.blockValues();
            String per = ARITHMETIC.contains(kind) ? "value" : "block";
            String name = kind.name().toLowerCase(Locale.ROOT);
            outcome.put(
                    name,
                    new Outcome()
                            .put("mean", result.mean(kind) * values)
                            .put("peak", result.peak(kind) * values)
                            .put("per", per));
            if (result.peak(kind) > 0) {
                sheet.add(
                        name.replace('_', ' '),
                        per,
                        Text.significant(result.mean(kind) * values, 4),
                        Text.significant(result.peak(kind) * values, 4));
            }
        }
        return outcome.line("").table(2, sheet.rows);
    }
}
