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
import java.util.List;
import java.util.Set;

/** What {@code compress} and {@code example} print. */
final class CompressionSummary {
    private CompressionSummary() {}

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
                .put("seconds", seconds)
                .put("kernels", report.kernels())
                .put("arrays", arrays);
        if (arrays.size() > 1) {
            outcome.table(4, rows).line("");
        }

        return outcome.line(input + " -> " + output)
                .line("  size   " + Text.bytes(inputBytes) + " -> " + Text.bytes(report.bytes()) + " ("
                        + Text.count(report.bytes()) + " bytes), ratio " + Text.fixed(ratio, 2) + ", "
                        + Text.fixed(bits, 3) + " bits a value" + method)
                .line("  error  " + CompareCommand.inWords(report.distortion()))
                .line("  speed  " + Text.fixed(seconds, 2) + " s, "
                        + Text.significant((double) values / seconds / 1e6, 3) + " million values a second, "
                        + report.kernels() + " kernels");
    }
}
