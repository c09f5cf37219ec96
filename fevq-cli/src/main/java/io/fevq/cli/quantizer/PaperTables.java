package io.fevq.cli.quantizer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.Effort;
import io.fevq.codec.Report;
import io.fevq.knapsack.Counts;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Evaluation;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The paper's tables with our figures beside its own, and the tables that it only mentions. */
final class PaperTables {
    private static final Map<String, Counts.Kind> KINDS = Map.of(
            "additions",
            Counts.Kind.ADDITIONS,
            "comparisons",
            Counts.Kind.COMPARISONS,
            "divisions",
            Counts.Kind.DIVISIONS,
            "multiplications",
            Counts.Kind.MULTIPLICATIONS,
            "words",
            Counts.Kind.WORDS,
            "states",
            Counts.Kind.STATES);

    private final Experiments experiments;

    PaperTables(Experiments experiments) {
        this.experiments = experiments;
    }

    /** The published rows whose length is among those tried, as cells by column. */
    private List<Map<String, String>> published(String resource) throws IOException {
        List<Map<String, String>> rows = new ArrayList<>();
        try (InputStream in = Objects.requireNonNull(PaperTables.class.getResourceAsStream(resource))) {
            List<String[]> lines = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
            for (String[] cells : lines.subList(1, lines.size())) {
                Map<String, String> row = new LinkedHashMap<>();
                IntStream.range(0, cells.length).forEach(i -> row.put(lines.get(0)[i], cells[i]));
                if (Arrays.binarySearch(experiments.lengths, whole(row, "n")) >= 0) {
                    rows.add(row);
                }
            }
        }
        return rows;
    }

    private static int whole(Map<String, String> row, String column) {
        String cell = row.getOrDefault(column, "");
        return cell.isEmpty() ? Experiments.NO_LIMIT : Integer.parseInt(cell);
    }

    /** Table 1 or 2. */
    Sheet simplex(int table) throws IOException {
        return beside(
                published("paper-simplex.csv").stream()
                        .filter(row -> whole(row, "table") == table)
                        .toList(),
                row -> Experiments.Setting.paper(
                        whole(row, "n"), whole(row, "K"), Double.parseDouble(row.getOrDefault("bits", ""))),
                (row, setting) -> experiments.simplex(setting, whole(row, "max_pivots")));
    }

    /** Table 3. */
    Sheet dynamicProgram() throws IOException {
        return beside(
                published("paper-dp.csv"),
                row -> Experiments.Setting.paper(whole(row, "n"), whole(row, "K"), 2.5)
                        .with(Experiments.Costs.LLOYD_MAX_FINE),
                (row, setting) -> experiments.evaluate(
                        setting, Solver.dp(whole(row, "cost_steps")).counting()));
    }

    private Sheet beside(
            List<Map<String, String>> rows,
            Function<Map<String, String>, Experiments.Setting> settings,
            BiFunction<Map<String, String>, Experiments.Setting, Evaluation> run) {
        Sheet sheet = null;
        for (Map<String, String> row : rows) {
            Experiments.Setting setting = settings.apply(row);
            Evaluation ours = run.apply(row, setting);
            Map<String, String> cells = new LinkedHashMap<>();
            row.forEach((column, paper) -> {
                Counts.Kind kind = KINDS.get(column.replace("peak_", ""));
                if (kind != null || column.equals("snr_db")) {
                    boolean perBlock = kind == Counts.Kind.WORDS || kind == Counts.Kind.STATES;
                    cells.put("paper_" + column, paper);
                    cells.put(
                            column,
                            kind == null
                                    ? Text.fixed(ours.snrDb(), 2)
                                    : Text.significant(
                                            perBlock
                                                    ? ours.peak(kind) * setting.length()
                                                    : column.startsWith("peak_") ? ours.peak(kind) : ours.mean(kind),
                                            3));
                } else if (!column.equals("table")) {
                    cells.put(column, paper.isEmpty() ? "none" : paper);
                }
            });
            cells.put("counted_bits", Text.fixed(experiments.design(setting).bitsPerValue(), 4));
            sheet = sheet != null ? sheet : new Sheet(List.copyOf(cells.keySet()));
            sheet.add(List.copyOf(cells.values()));
        }
        return Objects.requireNonNull(sheet);
    }

    /** The SNR of each way to end the search, for both sources, and with the costs re-estimated. */
    Sheet rounding(Source source) {
        Sheet sheet =
                new Sheet("n", "K", "bits", "simplex_snr_db", "lp_snr_db", "exact_snr_db", "reestimated_exact_snr_db");
        for (int length : experiments.lengths) {
            Experiments.Setting setting = new Experiments.Setting(
                    source, length, source == Source.GAUSSIAN ? 8 : 15, 2.5, Experiments.Costs.LLOYD_MAX);
            sheet.add(
                    Integer.toString(length),
                    Integer.toString(setting.levels()),
                    "2.5",
                    Text.fixed(
                            experiments.simplex(setting, Experiments.NO_LIMIT).snrDb(), 3),
                    Text.fixed(experiments.evaluate(setting, Solver.lp()).snrDb(), 3),
                    Text.fixed(experiments.evaluate(setting, Solver.exact()).snrDb(), 3),
                    Text.fixed(
                            experiments
                                    .evaluate(setting.with(Experiments.Costs.REESTIMATED), Solver.exact())
                                    .snrDb(),
                            3));
        }
        return sheet;
    }

    Sheet codec() throws IOException {
        Sheet sheet = new Sheet("source", "bits", "effort", "file_bits", "snr_db");
        for (Source source : List.of(Source.GAUSSIAN, Source.LAPLACIAN)) {
            Dataset values = Dataset.of(ArraySource.of("", experiments.fresh(source)));
            for (double bits : new double[] {1.5, 2.5}) {
                for (Effort effort : Effort.values()) {
                    Report report = Compressor.atSize((long) (bits * experiments.values / 8))
                            .withEffort(effort)
                            .compress(values, OutputStream.nullOutputStream());
                    sheet.add(
                            source.name().toLowerCase(Locale.ROOT),
                            Double.toString(bits),
                            effort.name().toLowerCase(Locale.ROOT),
                            Text.fixed(8.0 * (double) report.bytes() / experiments.values, 4),
                            Text.fixed(report.distortion().snrDb(), 2));
                }
            }
        }
        return sheet;
    }
}
