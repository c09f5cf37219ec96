package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Saved;
import io.fevq.cli.common.Task;
import io.fevq.cli.common.VectorModule;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.Distortion;
import io.fevq.codec.FevqFile;
import io.fevq.codec.VectorModel;
import io.fevq.formats.ArrayFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Measure the error between two files of arrays. Either may be a .fevq file.",
        footer = {"", "Example:", "  fevq compare weights.safetensors weights.fevq"})
public final class CompareCommand extends Task {
    @Parameters(index = "0", paramLabel = "ORIGINAL", description = "The reference.")
    Path original;

    @Parameters(index = "1", paramLabel = "OTHER", description = "The file to judge.")
    Path other;

    @Option(
            names = "--model",
            order = 4,
            paramLabel = "M",
            description = "The model that the file was compressed with.")
    @Nullable
    Path model;

    @Mixin
    InputFlags reading = new InputFlags();

    private @Nullable Object subject;

    @Override
    protected @Nullable Object subject() {
        return subject;
    }

    private record Opened(Dataset dataset, Closeable file) implements Closeable {
        @Override
        public void close() throws IOException {
            file.close();
        }
    }

    private Opened open(Path path) throws IOException {
        subject = path;
        if (FileNames.extension(path).equals("fevq")) {
            VectorModel known = model == null ? null : Saved.model(model);
            FevqFile file = FevqFile.open(path);
            VectorModule.loadFor(file.dataset());
            return new Opened((known == null ? file : file.withModel(known)).dataset(), file);
        }
        ArrayFile file = reading.open(path, this);
        return new Opened(file.dataset(), file);
    }

    @Override
    protected Outcome run() throws IOException {
        try (Opened first = open(original);
                Opened second = open(other)) {
            List<ArraySource> references = ArrayFile.data(first.dataset);
            Map<String, ArraySource> others = new HashMap<>();
            ArrayFile.data(second.dataset)
                    .forEach(array -> others.put(array.info().name(), array));
            boolean lone = references.size() == 1 && others.size() == 1;
            if (references.size() == 1
                    && !lone
                    && references.get(0).info().name().isEmpty()) {
                throw new IllegalArgumentException(
                        "it has " + Text.count(others.size(), "array") + " where " + original + " has one");
            }
            Distortion total = Distortion.NONE;
            List<Outcome> arrays = new ArrayList<>();
            List<List<String>> rows = new ArrayList<>(List.of(List.of("array", "SNR", "largest error")));
            for (ArraySource reference : references) {
                ArrayInfo info = reference.info();
                // Release 1.0 kept the mark of a header that is a comment in its first name.
                ArraySource match = lone
                        ? others.values().iterator().next()
                        : others.getOrDefault(info.name(), others.get("# " + info.name()));
                Distortion distortion = compare(reference, match);
                // Identifiers and the like would flatter the total with their size.
                boolean kept = reference.isExact()
                        || reference.isKey() && Objects.requireNonNull(match).isExact();
                total = kept && distortion.maxError() == 0 && distortion.mismatches() == 0
                        ? total
                        : total.plus(distortion);
                arrays.add(
                        measures(InspectCommand.describe(info), distortion).put("mismatches", distortion.mismatches()));
                rows.add(List.of(
                        Text.name(info),
                        distortion.mismatches() > 0
                                ? Text.count(distortion.mismatches()) + " unmatched"
                                : Text.decibels(distortion.snrDb()),
                        Text.significant(distortion.maxError(), 4)));
            }

            Outcome outcome = measures(new Outcome(), total)
                    .put("mismatches", total.mismatches())
                    .put("arrays", arrays);
            return (arrays.size() > 1 ? outcome.table(1, rows).line("") : outcome).line(inWords(total));
        }
    }

    private Distortion compare(ArraySource reference, @Nullable ArraySource match) throws IOException {
        ArrayInfo info = reference.info();
        if (match == null) {
            throw new IllegalArgumentException("it has no array named \"" + info.name() + "\"");
        }
        if (info.values() != match.info().values()
                || info.rows() != match.info().rows() && match.info().shape().length > 1 && info.shape().length > 1) {
            throw new IllegalArgumentException("it has " + match.info() + " where " + original + " has " + info);
        }
        if (info.type().isNumeric()) {
            return Distortion.between(reference, match, reading.missing());
        }
        if (!reference.hasSameBytes(match)) {
            throw new IllegalArgumentException(info + " is not numeric and differs from that in " + original);
        }
        return Distortion.NONE;
    }

    /** Adds the error's fields. An exact copy has no SNR, which JSON shows as null. */
    static Outcome measures(Outcome outcome, Distortion distortion) {
        return outcome.put("snr_db", distortion.snrDb()).put("max_error", distortion.maxError());
    }

    static String inWords(Distortion distortion) {
        String measured = "SNR " + Text.decibels(distortion.snrDb()) + ", largest error "
                + Text.significant(distortion.maxError(), 4);
        if (distortion.mismatches() > 0) {
            return "at " + Text.count(distortion.mismatches(), "place")
                    + " only one file has NaN, an infinity or the missing value"
                    + (distortion.maxError() == 0 ? "" : "; elsewhere " + measured);
        }
        return distortion.maxError() == 0 ? "none: every value is exact" : measured;
    }
}
