package io.fevq.cli.shaping;

import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.shaping.Constellation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code shape} commands that need no file. */
public final class ShapeQueries {
    private ShapeQueries() {}

    @Command(
            name = "info",
            description = "Report a set's size, energy, distribution and gain.",
            footer = {"", "Example:", "  fevq shape info --ask 8 --length 96 --bits 168"})
    public static final class Info extends ShapeTask {
        @Override
        Outcome run(Constellation set) {
            double[] shares = set.distribution();
            return new Outcome()
                    .put("ask", set.ask())
                    .put("length", set.length())
                    .put("count", set.count().toString())
                    .put("bits", set.bits())
                    .put("block_bits", set.blockBits())
                    .put("max_energy", new BigDecimal(Text.significant(set.maxEnergy(), 15)))
                    .put("average_energy", set.averageEnergy())
                    .put("distribution", Arrays.stream(shares).boxed().toList())
                    .put("rate_loss", set.rateLoss())
                    .put("shaping_gain_db", set.shapingGainDb())
                    .put("exact_index", set.isExact())
                    .put("precision_loss_bits", set.precisionLossBits())
                    .line("set           " + set.length() + " amplitudes of " + set.ask()
                            + "-ASK with an energy of at most " + Text.significant(set.maxEnergy(), 15))
                    .line("count         " + set.count())
                    .line("bits          " + set.bits() + " in the amplitudes and " + set.length() + " in the signs, "
                            + Text.significant((double) set.blockBits() / set.length(), 5) + " a symbol")
                    .line("energy        " + Text.significant(set.averageEnergy(), 6) + " a symbol on average")
                    .line("distribution  "
                            + IntStream.range(0, shares.length)
                                    .mapToObj(i -> (2 * i + 1) + ": " + Text.fixed(shares[i], 4))
                                    .collect(Collectors.joining(", ")))
                    .line("rate loss     " + Text.fixed(set.rateLoss(), 4) + " bits an amplitude")
                    .line("shaping gain  " + Text.decibels(set.shapingGainDb())
                            + " against uniform signalling at this rate")
                    .line("index         " + Text.indexing(set.isExact(), set.precisionLossBits()));
        }
    }

    @Command(
            name = "sequence",
            description = "Print the amplitudes that have an index.",
            footer = {"", "Example:", "  fevq shape sequence --ask 8 --length 4 --max-energy 28 --index 7"})
    public static final class Sequence extends ShapeTask {
        @Option(
                names = "--index",
                order = 10,
                required = true,
                paramLabel = "I",
                description = "The index, from 0, in lexicographic order.")
        BigInteger index;

        @Override
        Outcome run(Constellation set) {
            List<Integer> amplitudes =
                    Arrays.stream(set.amplitudes(index)).boxed().toList();
            return new Outcome()
                    .put("sequence", amplitudes)
                    .put("in_use", index.bitLength() <= set.bits())
                    .line(amplitudes.stream().map(Object::toString).collect(Collectors.joining(",")));
        }
    }

    @Command(
            name = "index",
            description = "Print the index of a sequence of amplitudes.",
            footer = {"", "Example:", "  fevq shape index --ask 8 --length 4 --max-energy 28 --sequence 1,3,1,3"})
    public static final class Index extends ShapeTask {
        @Option(
                names = "--sequence",
                order = 10,
                required = true,
                split = "\\s*,\\s*",
                splitSynopsisLabel = ",",
                paramLabel = "A",
                description = "The amplitudes.")
        int[] sequence;

        @Override
        Outcome run(Constellation set) {
            BigInteger index = set.index(sequence);
            return new Outcome()
                    .put("index", index.toString())
                    .put("in_use", index.bitLength() <= set.bits())
                    .line(index.toString());
        }
    }
}
