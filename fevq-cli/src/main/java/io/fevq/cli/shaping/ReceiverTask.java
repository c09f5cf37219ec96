package io.fevq.cli.shaping;

import io.fevq.cli.common.RawFlags;
import io.fevq.cli.common.SolverFlags;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.formats.ArrayFile;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Constellation;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What the {@code shape} commands that read noisy symbols share. */
abstract class ReceiverTask extends ShapeTask {
    @Parameters(paramLabel = "RECEIVED.npy", description = "The noisy symbols, one block a row.")
    Path input;

    @Mixin
    SolverFlags solving = new SolverFlags();

    @Mixin
    RawFlags raw = new RawFlags();

    @Mixin
    Outputs outputs = new Outputs();

    abstract Outcome run(Constellation set, Received received, Bar bar) throws IOException;

    @Override
    final Outcome run(Constellation set) throws IOException {
        subject = input;
        Solver solver = solving.solver(this);
        try (Bar bar = new Bar(spec.name());
                ArrayFile symbols = raw.open(input, reading.options(this), this)) {
            return run(set, new Received(symbols.dataset(), set, solver), bar);
        }
    }
}
