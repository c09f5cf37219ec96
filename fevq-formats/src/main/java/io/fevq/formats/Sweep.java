package io.fevq.formats;

import io.fevq.codec.BudgetTooSmallException;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Recall;
import io.fevq.codec.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.DoubleFunction;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Size against error at several rates, to choose one. Nothing is kept of the files. Immutable. */
public final class Sweep {
    private final Dataset dataset;
    private final @Nullable Recall recall;

    /**
     * What one rate gives.
     *
     * @param bits the rate asked for
     * @param report the file's size and error
     * @param recall the recall@10, if there are queries
     */
    public record Point(double bits, Report report, OptionalDouble recall) {}

    private Sweep(Dataset dataset, @Nullable Recall recall) {
        this.dataset = dataset;
        this.recall = recall;
    }

    /** Starts a sweep of a dataset. */
    public static Sweep of(Dataset dataset) {
        return new Sweep(dataset, null);
    }

    /** Also measures recall, on a dataset whose one array is the one that it was made for. */
    public Sweep withRecall(Recall neighbors) {
        return new Sweep(dataset, neighbors);
    }

    /**
     * Tries the rates, from the lowest up.
     *
     * @param compressors makes the compressor for a rate; {@code Compressor::atBits} is the plainest
     * @param tooLow is told of each rate at which nothing fits
     * @throws BudgetTooSmallException if none fits
     */
    public List<Point> run(
            double[] rates, DoubleFunction<Compressor> compressors, ObjDoubleConsumer<BudgetTooSmallException> tooLow)
            throws IOException {
        double[] rising = Arrays.stream(rates).sorted().distinct().toArray();
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < rising.length; i++) {
            try {
                points.add(measure(rising[i], compressors.apply(rising[i])));
            } catch (BudgetTooSmallException tooSmall) {
                if (points.isEmpty() && i == rising.length - 1) {
                    throw tooSmall;
                }
                tooLow.accept(tooSmall, rising[i]);
            }
        }
        return points;
    }

    private Point measure(double rate, Compressor compressor) throws IOException {
        if (recall == null) {
            return new Point(
                    rate, compressor.compress(dataset, OutputStream.nullOutputStream()), OptionalDouble.empty());
        }
        // It is never committed, so it goes away however the run ends.
        try (OutputFile scratch =
                OutputFile.create(Path.of(System.getProperty("java.io.tmpdir"), "fevq-" + UUID.randomUUID()), false)) {
            Report report = compressor.compress(dataset, scratch.stream());
            try (FevqFile file = FevqFile.open(scratch.flush())) {
                return new Point(
                        rate,
                        report,
                        OptionalDouble.of(
                                recall.in(ArrayFile.data(file.dataset()).get(0))));
            }
        }
    }
}
