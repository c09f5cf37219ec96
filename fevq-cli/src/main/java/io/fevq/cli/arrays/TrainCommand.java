package io.fevq.cli.arrays;

import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Effort;
import io.fevq.codec.VectorModel;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Train a model that codes vectors one by one.",
        footer = {"", "Example:", "  fevq train sample.npy --bits 4 -o embeddings.fevqm"})
public final class TrainCommand extends Task {
    private static final int MAX_BITS = 16;

    @Parameters(paramLabel = "IN", description = "Vectors, one a row.")
    Path input;

    @Option(
            names = "--bits",
            order = 1,
            required = true,
            paramLabel = "R",
            description = "Bits for each value, at most 16.")
    double bits;

    @Option(
            names = {"-o", "--output"},
            order = 2,
            paramLabel = "M",
            description = "The model to write (default: IN with .fevqm).")
    @Nullable
    Path output;

    @Option(
            names = "--effort",
            order = 3,
            paramLabel = "LEVEL",
            description = "How hard the model will search: fast, default or best.")
    Effort effort = Effort.DEFAULT;

    @Option(
            names = "--array",
            order = 4,
            paramLabel = "NAME",
            description = "The array to train on, if the file has several.")
    @Nullable
    String array;

    @Mixin
    InputFlags reading = new InputFlags();

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected Object subject() {
        return input;
    }

    @Override
    protected Outcome run() throws IOException {
        if (!(bits > 0 && bits <= MAX_BITS) || reading.missing != null) {
            throw usage("--bits must be above 0 and at most " + MAX_BITS
                    + ", and missing values in training vectors must be NaN");
        }
        Path target = outputFor(input, output, "fevqm");
        try (OutputFile file = outputs.createOwn("fevqm", target, input);
                ArrayFile source = reading.open(input, this)) {
            int arrays = ArrayFile.data(source.dataset()).size();
            if (array == null && arrays > 1) {
                throw new IllegalArgumentException("it holds " + arrays + " arrays; pick one with --array");
            }
            ArraySource vectors = InputFlags.one(source.dataset(), array);
            VectorModel model = VectorModel.train(vectors, bits, effort);
            model.save(file.stream());
            long bytes = Files.size(file.flush());
            file.commit();
            long rows = vectors.info().rows();
            boolean few = rows < 4L * model.width();
            if (few) {
                warn(input + ": " + Text.count(rows, "vector") + " of " + model.width()
                        + " values are too few for a full model, so it has "
                        + (model.trainingSnrDb().isEmpty()
                                ? "only a rotation"
                                : "means, scales and " + Text.count(model.directions(), "direction"))
                        + "; about " + Text.count(30L * model.width()) + " would be plenty");
            }
            Outcome outcome = new Outcome().put("output", target.toString()).line(input + " -> " + target);
            return ModelSummary.addTo(outcome, model, bytes).put("too_few_vectors", few);
        }
    }
}
