package io.fevq.cli.shaping;

import io.fevq.cli.common.TableFlags;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.Outcome;
import io.fevq.formats.FormatException;
import io.fevq.formats.Table;
import io.fevq.shaping.Constellation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the {@code shape} commands share: the flags that describe a constellation. */
abstract class ShapeTask extends Task {
    @Option(
            names = "--ask",
            order = 1,
            paramLabel = "M",
            description = "Signed amplitudes, an even number from 4 to 64.")
    @Nullable
    Integer ask;

    @Option(
            names = "--qam",
            order = 2,
            paramLabel = "M",
            description = "Square QAM, as pairs of ASK symbols; files are then complex.")
    @Nullable
    Integer qam;

    @Option(
            names = "--length",
            order = 3,
            required = true,
            paramLabel = "N",
            description = "Amplitudes in a block; two for each QAM symbol.")
    int length;

    @Option(names = "--max-energy", order = 4, paramLabel = "E", description = "The most energy a block may have.")
    @Nullable
    Double maxEnergy;

    @Option(
            names = "--bits",
            order = 5,
            paramLabel = "k",
            description = "Bits in a block's amplitudes; the least bound that gives them is used.")
    @Nullable
    Integer bits;

    @Option(
            names = "--gains",
            order = 6,
            paramLabel = "G.csv",
            description = "A column named gain, with an amplitude gain for each position.")
    @Nullable
    Path gains;

    @Mixin
    TableFlags reading = new TableFlags();

    /** The file being worked on, once the constellation stands. */
    @Nullable
    Object subject;

    @Override
    protected final @Nullable Object subject() {
        return subject;
    }

    abstract Outcome run(Constellation constellation) throws IOException;

    @Override
    protected final Outcome run() throws IOException {
        requireOne("--ask and --qam", ask, qam);
        requireOne("--max-energy and --bits", maxEnergy, bits);
        int order = ask != null ? ask : (int) Math.sqrt(Objects.requireNonNull(qam));
        if (qam != null && (order * order != qam || length % 2 != 0)) {
            throw usage("--qam takes a square such as 16, 64 or 256, and an even --length");
        }
        if (gains == null) {
            return run(
                    bits != null
                            ? Constellation.ofBits(order, length, bits)
                            : Constellation.ofEnergy(order, length, Objects.requireNonNull(maxEnergy)));
        }
        double[] read = readGains(gains);
        return run(
                bits != null
                        ? Constellation.ofBits(order, read, bits)
                        : Constellation.ofEnergy(order, read, Objects.requireNonNull(maxEnergy)));
    }

    private double[] readGains(Path path) throws IOException {
        try (Table table = Table.open(path, reading.options(this), List.of("gain"))) {
            int column = table.numberColumn("gain");
            DoubleStream.Builder read = DoubleStream.builder();
            int count = 0;
            for (Table.Rows rows = table.rows(); count <= length && rows.next(); count++) {
                double gain = rows.number(column).doubleValue();
                if (!(gain > 0)) {
                    throw rows.fault(column, "a gain must be above 0");
                }
                read.add(gain);
            }
            if (count != length) {
                throw new FormatException(
                        path.toString(),
                        "it has " + (count > length ? "over " + length : count) + " gains, and --length is " + length);
            }
            return read.build().toArray();
        }
    }
}
