package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Quantity;
import io.fevq.cli.common.Saved;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Report;
import io.fevq.codec.Transform;
import io.fevq.codec.VectorModel;
import io.fevq.codec.Warning;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.Importance;
import io.fevq.formats.OutputFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Compress a file of arrays to a rate, a size, a quality or an error bound.",
        footer = {"", "Example:", "  fevq compress weights.safetensors --bits 3.5 -o weights.fevq"})
public final class CompressCommand extends Task {
    /** Twice the training error. */
    private static final double DRIFT_DB = 3;

    @Parameters(
            paramLabel = "IN",
            description =
                    "A file of arrays, perhaps gzipped: .npy, .npz, .safetensors, vectors (.fvecs, .fbin and their kin), .wav, SigMF, I/Q, .csv, .tsv, .txt, or raw with --dtype. Or a model's folder, or - for standard input.")
    Path input;

    @Option(
            names = {"-o", "--output"},
            order = 1,
            paramLabel = "OUT",
            description = "The file to write (default: IN with .fevq).")
    @Nullable
    Path output;

    @Option(names = "--bits", order = 2, paramLabel = "R", description = "Bits for each value; fractions work.")
    @Nullable
    Double bits;

    @Option(
            names = "--size",
            order = 3,
            paramLabel = "BYTES",
            converter = Quantity.class,
            description = "Size of the whole file, such as 20MB or 1.5GiB.")
    @Nullable
    BigDecimal size;

    @Option(
            names = "--snr",
            order = 4,
            paramLabel = "DB",
            description = "Signal-to-noise ratio for every array, at about the least size.")
    @Nullable
    Double snr;

    @Option(
            names = "--max-error",
            order = 5,
            paramLabel = "E",
            description = "No value is off by more than E; 0 is lossless. May come with --bits or --size.")
    @Nullable
    Double maxError;

    @Option(
            names = "--max-relative-error",
            order = 6,
            paramLabel = "F",
            description = "No value is off by more than F times itself; 0.01 is 1%%. Likewise.")
    @Nullable
    Double maxRelativeError;

    @Option(
            names = "--model",
            order = 7,
            paramLabel = "M",
            description = "Code each row under a model from fevq train.")
    @Nullable
    Path modelFile;

    @Option(
            names = "--quantizer",
            order = 8,
            paramLabel = "Q.json",
            description = "Use a design from fevq quantizer design.")
    @Nullable
    Path design;

    @Option(
            names = "--importance",
            order = 30,
            paramLabel = "W.csv",
            description = "Columns name (a glob) and weight (a number, or exact).")
    @Nullable
    Path importance;

    @Option(
            names = "--calibration",
            order = 29,
            paramLabel = "C.safetensors",
            description = "The second moments of each weight's inputs, to minimise the error of its output.")
    @Nullable
    Path calibration;

    @Option(
            names = "--verify",
            order = 31,
            description = "Decode the file and compare it with the input before keeping it.")
    boolean verify;

    @Mixin
    CodecFlags codec = new CodecFlags();

    @Mixin
    InputFlags reading = new InputFlags();

    @Mixin
    Outputs outputs = new Outputs();

    private @Nullable VectorModel model;

    @Override
    protected Object subject() {
        return input;
    }

    @Override
    protected Outcome run() throws IOException {
        checkFlags();
        if (modelFile != null && isGiven("--effort")) {
            warn(modelFile + ": a model's effort is set when it is trained, so --effort does not apply");
        }
        model = modelFile == null ? null : Saved.model(modelFile);
        Compressor goal = model != null
                ? Compressor.of(model)
                : design != null ? Compressor.of(Saved.quantizer(design)) : fromFlags(this::goal);
        Importance given =
                importance == null ? Importance.EQUAL : Importance.read(importance, reading.table.options(this));
        Importance weights = fromFlags(() -> codec.over(given));
        Compressor compressor = fromFlags(() -> codec.applyTo(goal, reading)).withImportance(weights);
        boolean lossless = Objects.requireNonNullElse(maxError, Objects.requireNonNullElse(maxRelativeError, 1.0)) == 0;
        Path target = outputFor(input, output, "fevq");
        try (Bar bar = new Bar("compress");
                OutputFile file = outputs.createOwn("fevq", target, input, calibration, importance, modelFile, design);
                ArrayFile moments = calibration == null ? null : ArrayFile.open(calibration);
                ArrayFile source = reading.open(
                        input, options -> options.withExact(weights::isExact).withSameText(lossless), this)) {
            Dataset dataset = source.dataset();
            CodecFlags.warnOfSlips(weights, source, this);
            Report report = (moments == null ? compressor : compressor.withCalibration(moments.dataset()))
                    .withProgress(bar)
                    .compress(dataset, file.stream());
            if (verify) {
                verify(dataset, report, file.flush());
            }
            file.commit();
            warnAbout(report);
            if (ArrayFile.data(dataset).stream().allMatch(ArraySource::isKey)
                    && report.worst().isEmpty()
                    && !source.keptColumns().containsValue("as asked")) {
                warn(input + ": it has no array or column of measurements, so all of it is stored exactly");
            }
            Outcome outcome = CompressionSummary.of(
                            FileNames.nameOf(input),
                            input.toString().endsWith("-meta") || !Files.isRegularFile(input) ? 0 : Files.size(input),
                            target.toString(),
                            dataset,
                            report,
                            bar.seconds())
                    .put("verified", verify);
            return CompressionSummary.withKept(outcome, source.keptColumns(), report);
        }
    }

    private boolean hasBound() {
        return maxError != null || maxRelativeError != null;
    }

    private void checkFlags() {
        if (bits != null && size != null) {
            throw usage("give only one of --bits and --size");
        }
        if (!hasBound()) {
            requireOne(
                    "--bits, --size, --snr, --max-error, --max-relative-error, --model and --quantizer",
                    bits,
                    size,
                    snr,
                    modelFile,
                    design);
        } else if (maxError != null && maxRelativeError != null || snr != null || modelFile != null || design != null) {
            throw usage("give one error bound, and with it at most one of --bits and --size");
        }
        if ((modelFile != null || design != null) && (codec.transform != Transform.AUTO || codec.blockRows != null)) {
            throw usage("--model and --quantizer settle the transform and the blocks");
        }
        if (calibration != null
                && (bits == null && size == null
                        || hasBound()
                        || codec.even
                        || codec.blockRows != null
                        || codec.relative != null)) {
            throw usage(
                    "--calibration goes with --bits or --size, and with no bound, --even, --block-rows or --relative");
        }
        if (codec.relative != null && (hasBound() || modelFile != null || design != null)) {
            throw usage("--relative goes with --bits, --size or --snr alone");
        }
    }

    private Compressor goal() {
        if (size == null && bits == null) {
            return snr != null
                    ? Compressor.atSnr(snr)
                    : maxError != null
                            ? Compressor.atMaxError(maxError)
                            : Compressor.atMaxRelativeError(Objects.requireNonNull(maxRelativeError));
        }
        Compressor sized = size != null
                ? Compressor.atSize(size.min(BigDecimal.valueOf(Long.MAX_VALUE))
                        .max(BigDecimal.ONE.negate())
                        .longValue())
                : Compressor.atBits(Objects.requireNonNull(bits));
        return maxError != null
                ? sized.withMaxError(maxError)
                : maxRelativeError != null ? sized.withMaxRelativeError(maxRelativeError) : sized;
    }

    private String placeOf(ArrayInfo array) {
        return FileNames.nameOf(input) + (array.name().isEmpty() ? "" : ", array " + array.name());
    }

    private static String adviceOn(Warning warning) {
        String name = warning.array().name();
        return switch (warning.kind()) {
            case IDENTIFIERS, COORDINATES ->
                "--max-error 0 keeps " + (name.isEmpty() ? "them" : "everything, and --exact " + name + " this array");
            case UNUSED_CALIBRATION -> "it is ignored";
            case UNCALIBRATED -> "it was coded by its own error";
            case ZEROS -> "give it more bits, or a bound with --max-error";
            case SMALL_ARRAY -> "give more bits, or --exact " + name;
            case UNLIKE_SLICES -> "--relative " + warning.axis().orElse(0) + " judges each by its own spread";
        };
    }

    private void verify(Dataset dataset, Report report, Path written) throws IOException {
        try (FevqFile file = FevqFile.open(written)) {
            report.verify(dataset, model == null ? file : file.withModel(model));
        }
    }

    private void warnAbout(Report report) {
        Set<Double> warned = new HashSet<>();
        for (Report.Item item : report.arrays()) {
            String place = placeOf(item.info());
            OptionalDouble fill = item.suspectedFill();
            if (fill.isPresent() && warned.add(fill.getAsDouble())) {
                double value = fill.getAsDouble();
                boolean single = item.info().type().valueType().bits() <= 32
                        && !item.info().type().isInteger();
                String text = single ? Float.toString((float) value) : Double.toString(value);
                warn(place + ": " + text
                        + " looks like a mark for missing data and spoils the values near it; if it is, give --missing "
                        + text);
            }
        }
        report.warnings()
                .forEach(warning ->
                        warn(placeOf(warning.array()) + ": " + warning.message() + "; " + adviceOn(warning)));
        double snrDb = report.distortion().snrDb();
        double trained = model == null ? Double.NaN : model.trainingSnrDb().orElse(Double.NaN);
        if (snrDb < trained - DRIFT_DB) {
            warn(input + ": its SNR is " + Text.decibels(snrDb) + " and that of the training vectors was "
                    + Text.decibels(trained) + "; the data may have drifted, or " + modelFile
                    + " was trained on too few");
        } else if (snrDb < 1 && !hasBound() && calibration == null) {
            warn(input
                    + (design != null
                            ? ": the design does not suit these values, which are quantised unscaled"
                            : ": the budget leaves almost nothing for the values"));
        }
    }
}
