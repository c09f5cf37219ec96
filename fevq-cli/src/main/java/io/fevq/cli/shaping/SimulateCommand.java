package io.fevq.cli.shaping;

import io.fevq.chart.Chart;
import io.fevq.cli.common.SolverFlags;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.formats.OutputFile;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Constellation;
import io.fevq.shaping.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description =
                "Measure error rates over Gaussian noise: uniform signalling, and shaping decided per symbol or by the nearest point.",
        footer = {"", "Example:", "  fevq shape simulate --ask 8 --length 96 --bits 168 --snr 16:24 --plot errors.svg"})
public final class SimulateCommand extends ShapeTask {
    private static final int MAX_POINTS = 1000;

    @Option(
            names = "--snr",
            order = 7,
            required = true,
            paramLabel = "A:B[:STEP]",
            description = "SNRs in dB, B included, in steps of 1 unless given; or one SNR.")
    String range;

    @Option(names = "--blocks", order = 8, paramLabel = "N", description = "Blocks at each SNR (default: 10000).")
    int blocks = 10_000;

    @Option(names = "--seed", order = 9, paramLabel = "N", description = "Seed of the data and the noise (default: 1).")
    long seed = 1;

    @Option(
            names = {"-o", "--output"},
            order = 20,
            paramLabel = "RATES.csv",
            description = "Write the rates and their 95%% intervals.")
    @Nullable
    Path output;

    @Option(names = "--plot", order = 21, paramLabel = "F.svg", description = "Draw the rates.")
    @Nullable
    Path plot;

    @Mixin
    SolverFlags solving = new SolverFlags();

    @Mixin
    Outputs outputs = new Outputs();

    private double[] snrs() {
        String number = "[+-]?\\d{1,3}(\\.\\d+)?";
        double[] parts = range.matches(number + "(:" + number + "){0,2}")
                ? Stream.of(range.split(":", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray()
                : new double[] {1, 0};
        double step = parts.length == 3 ? parts[2] : 1;
        double steps = (parts[Math.min(1, parts.length - 1)] - parts[0]) / step + 1e-9;
        if (!(step > 0 && steps >= 0 && steps < MAX_POINTS) || blocks < 1) {
            throw usage("--snr takes a rising range of up to " + MAX_POINTS
                    + " points, as in 10:20 or 10:20:0.5, and --blocks at least 1");
        }
        return IntStream.rangeClosed(0, (int) steps)
                .mapToDouble(i -> Math.rint(1e9 * (parts[0] + i * step)) / 1e9)
                .toArray();
    }

    @Override
    Outcome run(Constellation set) throws IOException {
        double[] snrs = snrs();
        Solver solver = solving.solver(this);
        try (Bar bar = new Bar("simulate");
                OutputFile table = outputs.createIfAsked(output, gains);
                OutputFile chart = outputs.createChartIfAsked(plot, gains)) {
            List<Simulation> results = new ArrayList<>();
            List<Outcome> points = new ArrayList<>();
            Sheet csv = new Sheet(
                    "snr_db",
                    "link",
                    "symbol_error_rate",
                    "symbol_low",
                    "symbol_high",
                    "block_error_rate",
                    "block_low",
                    "block_high");
            Sheet shown = new Sheet("SNR, dB", "link", "symbol errors", "95% interval", "block errors", "95% interval");
            for (double snr : snrs) {
                Simulation result = set.simulate(snr, blocks, seed, solver);
                results.add(result);
                for (Simulation.Link link : Simulation.Link.values()) {
                    List<Simulation.Rate> rates = List.of(result.symbolErrors(link), result.blockErrors(link));
                    List<String> lead =
                            List.of(Text.significant(snr, 6), link.name().toLowerCase(Locale.ROOT));
                    points.add(new Outcome()
                            .put("snr_db", snr)
                            .put("link", lead.get(1))
                            .put("symbol_errors", fields(rates.get(0)))
                            .put("block_errors", fields(rates.get(1))));
                    csv.add(Stream.concat(
                                    lead.stream(),
                                    rates.stream()
                                            .flatMap(rate -> Stream.of(rate.value(), rate.low(), rate.high()))
                                            .map(value -> Text.significant(value, 6)))
                            .toList());
                    shown.add(Stream.concat(
                                    lead.stream(),
                                    rates.stream()
                                            .flatMap(rate -> Stream.of(
                                                    Text.significant(rate.value(), 3),
                                                    Text.significant(rate.low(), 3) + " to "
                                                            + Text.significant(rate.high(), 3))))
                            .toList());
                }
                bar.accept((double) results.size() / snrs.length);
            }
            if (table != null) {
                csv.writeCsv(table.stream());
            }
            if (chart != null) {
                draw(set, snrs, results).writeTo(chart.stream());
            }
            Outputs.commit(table, chart);
            return new Outcome()
                    .put("output", output == null ? null : output.toString())
                    .put("blocks", blocks)
                    .put("seed", seed)
                    .put("points", points)
                    .table(2, shown.rows);
        }
    }

    private static Outcome fields(Simulation.Rate rate) {
        return new Outcome()
                .put("rate", rate.value())
                .put("low", rate.low())
                .put("high", rate.high())
                .put("errors", rate.errors())
                .put("trials", rate.trials());
    }

    private static Chart draw(Constellation set, double[] snrs, List<Simulation> results) throws IOException {
        Chart chart = new Chart(
                        set.ask() + "-ASK, " + set.bits() + " bits in " + set.length() + " amplitudes",
                        "SNR, dB",
                        "error rate")
                .logarithmic();
        for (Simulation.Link link : Simulation.Link.values()) {
            String name = link.name().toLowerCase(Locale.ROOT).replace('_', ' ');
            chart.add(
                    name + ": symbols",
                    Chart.Style.LINE_AND_POINTS,
                    snrs,
                    results.stream()
                            .mapToDouble(result -> result.symbolErrors(link).value())
                            .toArray());
            chart.add(
                    name + ": blocks",
                    Chart.Style.DASHED,
                    snrs,
                    results.stream()
                            .mapToDouble(result -> result.blockErrors(link).value())
                            .toArray());
        }
        return chart;
    }
}
