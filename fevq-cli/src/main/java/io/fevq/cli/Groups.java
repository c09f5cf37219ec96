package io.fevq.cli;

import io.fevq.cli.quantizer.DesignCommand;
import io.fevq.cli.quantizer.EvaluateCommand;
import io.fevq.cli.quantizer.ReproduceCommand;
import io.fevq.cli.shaping.ShapeDecodeCommand;
import io.fevq.cli.shaping.ShapeEncodeCommand;
import io.fevq.cli.shaping.ShapeNearestCommand;
import io.fevq.cli.shaping.ShapeQueries;
import io.fevq.cli.shaping.SimulateCommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that only hold others. */
final class Groups {
    private Groups() {}

    @Command(
            description = "Design and evaluate the paper's quantiser, and reproduce its results.",
            synopsisSubcommandLabel = "COMMAND",
            subcommands = {DesignCommand.class, EvaluateCommand.class, ReproduceCommand.class},
            footer = {
                "",
                "Example:",
                "  fevq quantizer design --source gaussian --length 128 --levels 8 --bits 2.5 -o q.json"
            })
    static final class QuantizerGroup {
        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                description = "Show this help.")
        boolean help;
    }

    @Command(
            description = "Map, decode and simulate sphere-shaped constellations.",
            synopsisSubcommandLabel = "COMMAND",
            subcommands = {
                ShapeQueries.Info.class,
                ShapeQueries.Sequence.class,
                ShapeQueries.Index.class,
                ShapeEncodeCommand.class,
                ShapeDecodeCommand.class,
                ShapeNearestCommand.class,
                SimulateCommand.class
            },
            footer = {"", "Example:", "  fevq shape info --ask 8 --length 96 --bits 168"})
    static final class ShapeGroup {
        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                description = "Show this help.")
        boolean help;
    }
}
