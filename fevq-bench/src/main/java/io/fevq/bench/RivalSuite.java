package io.fevq.bench;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Effort;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The grids and recordings of a folder, against SPERR, SZ3 and FLAC, on one thread. Every result is checked against its bound. */
final class RivalSuite extends Suite {
    private static final double BITS = 2;

    /** The bound, as a share of a grid's range. */
    private static final double BOUND = 1e-3;

    private interface Maker {
        Contender make() throws IOException;
    }

    /** A grid is a .npy file of two or three axes with no NaN, and a recording a WAV file of integers. */
    RivalSuite(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path path : files.sorted().toList()) {
                String name = String.valueOf(path.getFileName());
                if (name.endsWith(".npy") || name.endsWith(".wav")) {
                    try (ArrayFile file = ArrayFile.open(path)) {
                        ArraySource array = ArrayFile.data(file.dataset()).get(0);
                        if (name.endsWith(".wav")) {
                            addRecording(name, path, array.info().values());
                        } else {
                            addGrid(name, array.toFloats(), array.info().shape());
                        }
                    }
                }
            }
        }
    }

    @Override
    String unit() {
        return "values";
    }

    private void addGrid(String name, float[] values, long[] shape) {
        DoubleSummaryStatistics range =
                IntStream.range(0, values.length).mapToDouble(i -> values[i]).summaryStatistics();
        double bound = BOUND * (range.getMax() - range.getMin());
        if (shape.length < 2 || shape.length > 3 || !Double.isFinite(bound)) {
            return;
        }
        String rate = name + ", 2 bits, ";
        String within = name + ", bounded, ";
        double any = Double.POSITIVE_INFINITY;
        both(
                rate + "fevq",
                values,
                any,
                () -> new FevqContender(Compressor.atSize((long) (BITS * values.length / 8)), 1, values, shape));
        both(rate + "SPERR", values, any, () -> new PythonContender("sperr-rate", BITS, values, shape));
        both(within + "fevq", values, bound, () -> new FevqContender(Compressor.atMaxError(bound), 1, values, shape));
        both(
                within + "fevq fast",
                values,
                bound,
                () -> new FevqContender(Compressor.atMaxError(bound).withEffort(Effort.FAST), 1, values, shape));
        both(within + "SPERR", values, bound, () -> new PythonContender("sperr-bound", bound, values, shape));
        both(within + "SZ3", values, bound, () -> new PythonContender("sz3", bound, values, shape));
        ratios(rate + "fevq", rate + "SPERR");
        ratios(within + "fevq", within + "SPERR");
        ratios(within + "fevq", within + "SZ3");
    }

    private void ratios(String ours, String theirs) {
        ratio("encode " + ours, "encode " + theirs);
        ratio("decode " + ours, "decode " + theirs);
    }

    private void both(String name, float[] values, double bound, Maker maker) {
        job("encode " + name, () -> {
            Contender contender = maker.make();
            return new Job(values.length, contender::encode, () -> {
                Contender.Measured measured = contender.measure(values);
                // The peers work in doubles, and may pass a bound by their last rounding.
                return measured.inWords() + (measured.maxError() > 1.001 * bound ? ", past the bound" : "");
            });
        });
        job("decode " + name, () -> CodecSuite.decoding(maker.make(), values.length));
    }

    private void addRecording(String name, Path path, long values) {
        for (boolean encode : new boolean[] {true, false}) {
            String verb = encode ? "encode " : "decode ";
            job(verb + name + ", lossless, fevq", () -> LosslessJobs.ours(path, values, encode));
            job(verb + name + ", lossless, flac -8", () -> LosslessJobs.flac(path, values, encode));
        }
        ratios(name + ", lossless, fevq", name + ", lossless, flac -8");
    }
}
