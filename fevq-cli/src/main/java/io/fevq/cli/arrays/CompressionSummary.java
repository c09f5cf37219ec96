package io.fevq.cli.arrays;

import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.Report;
import io.fevq.formats.ArrayFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What {@code compress} and {@code example} print. */
final class CompressionSummary {
    /** A lone array's SNR against its variance is told if an offset raises the usual one by this much. */
    private static final double WORTH_TELLING_DB = 0.5;

    /** The kept columns that are named in the summary. */
    private static final int LISTED_COLUMNS = 20;

    private CompressionSummary() {}

    /** Adds the columns of a table that were kept as they are written. */
    static Outcome withKept(Outcome outcome, Map<String, String> meant, Report report) {
        Map<String, String> columns = new LinkedHashMap<>(meant);
        report.arrays().stream()
                .filter(item -> item.distortion().maxError() > 0)
                .forEach(item -> columns.remove(item.info().name()));
        outcome.put(
                "kept",
                columns.entrySet().stream()
                        .map(column ->
                                new Outcome().put("name", column.getKey()).put("reason", column.getValue()))
                        .toList());
        String listed = columns.entrySet().stream()
                .limit(LISTED_COLUMNS)
                .map(column -> column.getKey() + " (" + column.getValue() + ")")
                .collect(Collectors.joining(", "));
        return columns.isEmpty()
                ? outcome
                : outcome.line("  kept   " + listed
                        + (columns.size() > LISTED_COLUMNS
                                ? ", and " + (columns.size() - LISTED_COLUMNS) + " more"
                                : ""));
    }

    /** Without the size of an input file, the arrays' own bytes stand for it. */
    static Outcome of(String input, long fileBytes, String output, Dataset dataset, Report report, double seconds) {
        long values = 0;
        long inputBytes = 0;
        for (ArraySource array : ArrayFile.data(dataset)) {
            values += array.info().values();
            inputBytes += array.info().bytes();
        }
        inputBytes = fileBytes > 0 ? fileBytes : inputBytes;
        List<Outcome> arrays = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("array", "type", "shape", "method", "bits", "SNR"));
        Set<String> names = new HashSet<>();
        ArrayFile.data(dataset).forEach(array -> names.add(array.info().name()));
        String method = "";
        for (Report.Item item : report.arrays()) {
            ArrayInfo info = item.info();
            if (!names.contains(info.name())) {
                continue;
            }
            method = names.size() == 1 ? ", by " + item.method() : "";
            double bits = 8 * (double) item.bytes() / (double) info.values();
            Outcome array = InspectCommand.describe(info)
                    .put("method", item.method())
                    .put("bytes", item.bytes())
                    .put("bits_per_value", bits);
            arrays.add(CompareCommand.measures(array, item.distortion()));
            rows.add(List.of(
                    Text.name(info),
                    info.type().name(),
                    Text.shape(info),
                    item.method(),
                    Text.fixed(bits, 2),
                    Text.decibels(item.distortion().snrDb())));
        }
        double bits = 8 * (double) report.bytes() / (double) values;
        double ratio = (double) inputBytes / (double) report.bytes();
        Outcome outcome = new Outcome()
                .put("output", output)
                .put("bytes", report.bytes())
                .put("input_bytes", inputBytes)
                .put("values", values)
                .put("ratio", ratio)
                .put("bits_per_value", bits);
        CompareCommand.measures(outcome, report.distortion())
                .put(
                        "worst",
                        report.worst()
                                .map(item -> new Outcome()
                                        .put("name", item.info().name())
                                        .put("snr_db", item.distortion().varianceSnrDb()))
                                .orElse(null))
                .put("seconds", seconds)
                .put("kernels", report.kernels())
                .put("arrays", arrays);
        if (arrays.size() > 1) {
            outcome.table(4, rows).line("");
        }

        outcome.line(input + " -> " + output)
                .line("  size   " + Text.bytes(inputBytes) + " -> " + Text.bytes(report.bytes()) + " ("
                        + Text.count(report.bytes()) + " bytes), ratio " + Text.fixed(ratio, 2) + ", "
                        + Text.fixed(bits, 3) + " bits a value" + method)
                .line("  error  " + CompareCommand.inWords(report.distortion()));
        report.worst()
                .filter(item -> arrays.size() > 1
                        || item.distortion().varianceSnrDb()
                                < report.distortion().snrDb() - WORTH_TELLING_DB)
                .ifPresent(item -> outcome.line("  worst  " + (arrays.size() > 1 ? Text.name(item.info()) + ", " : "")
                        + Text.decibels(item.distortion().varianceSnrDb()) + " against its own variance"));
        return outcome.line("  speed  " + Text.fixed(seconds, 2) + " s, "
                + Text.significant((double) values / seconds / 1e6, 3) + " million values a second, "
                + report.kernels() + " kernels");
    }
}
