package io.fevq.codec.train;

import io.fevq.codec.Transform;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.LayeredCoder;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Picks an array's scheme: cheap statistics rule transforms out, and those left are tried on a sample of blocks. */
public final class SchemeChooser {
    /** Room for a layout, a tuning and a plain rotation without a center. */
    private static final int PLAINEST_MODEL_BYTES = 12;

    private static final int ANCHOR_BLOCKS = 15;

    private final ScannedArray array;
    private final ArrayProfile profile;

    public SchemeChooser(ScannedArray array) throws IOException {
        this.array = array;
        profile = new ArrayProfile(array, TrainingSample.usualSize(array.info()));
    }

    /** The fewest bytes for which {@link #choose} finds a coding. */
    public static long leastBytes(ScannedArray array) {
        return PLAINEST_MODEL_BYTES + Blocks.leastBytes(ArrayProfile.runsOf(array, 1));
    }

    /** The same scheme at another size, unless it was trained for its rate or does not fit. */
    public static Optional<Coding> resized(Scheme scheme, long bytes) {
        boolean trained =
                scheme instanceof LayeredScheme layered && layered.tuning().trained() != null;
        return trained
                ? Optional.empty()
                : Coding.within(scheme, bytes).filter(coding -> 2L * coding.model().length <= bytes);
    }

    /** The best coding within the given bytes, the mask not counted. */
    public Coding choose(long bytes) throws IOException {
        double bits = 8 * (double) bytes / (double) array.info().values();
        List<Coding> codings = new ArrayList<>();
        for (LayeredScheme scheme : candidates(bytes, bits)) {
            Coding.within(scheme, bytes).ifPresent(codings::add);
        }
        if (codings.isEmpty()) {
            LayeredScheme plain = RotateSchemes.plain(profile, bits);
            LayeredScheme plainest = profile.scheme(ArrayProfile.runsOf(array, 1), Center.ZERO, RowModel.PLAIN, bits)
                    .withUnitWidth(0);
            return Coding.within(plain, bytes)
                    .or(() -> Coding.within(plainest, bytes))
                    .orElseThrow();
        }
        Coding best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Coding coding : codings) {
            Coding anchored = anchored(coding, bytes);
            double error = codings.size() == 1 ? 0 : logError(anchored);
            if (best == null || error < least) {
                best = anchored;
                least = error;
            }
        }
        return Objects.requireNonNull(best);
    }

    private List<LayeredScheme> candidates(long bytes, double bits) throws IOException {
        Transform asked = array.settings().transform();
        List<LayeredScheme> schemes = new ArrayList<>();
        if (asked == Transform.ROTATE || asked == Transform.AUTO) {
            schemes.add(RotateSchemes.build(profile, bits));
        }
        if (asked == Transform.NONE || asked == Transform.AUTO && TrainedSchemes.isPromising(profile)) {
            schemes.addAll(TrainedSchemes.build(profile, bits));
        }
        boolean pca = asked == Transform.PCA;
        boolean dct = asked == Transform.DCT;
        if (asked == Transform.AUTO) {
            Correlations correlations = new Correlations(profile);
            pca = correlations.favorPca() && !correlations.leaveRowsToDct();
            dct = correlations.favorDct();
        }
        if (pca) {
            Layout rows = ArrayProfile.runsOf(array, profile.sample.width());
            schemes.add(
                    PcaSchemes.build(profile, rows, bits, (double) array.info().rows()));
        }
        if (dct) {
            schemes.add(DctSchemes.build(profile, bytes));
        }
        return schemes;
    }

    /** A short block notices every bit of its header, so its anchors are the medians over some real blocks. */
    private Coding anchored(Coding coding, long bytes) throws IOException {
        LayeredScheme scheme = (LayeredScheme) coding.blocks().scheme();
        Layout layout = scheme.layout();
        if (layout.blockValues() >= 4096 || layout.blocks() < ANCHOR_BLOCKS) {
            return coding;
        }
        List<Tuning> ideals = new ArrayList<>();
        array.encoder(coding.blocks())
                .sample(
                        (long) ANCHOR_BLOCKS * layout.blockValues(),
                        coder -> ideals.add(((LayeredCoder) coder).idealTuning()));
        return Coding.within(scheme.withTuning(scheme.tuning().withMedianAnchors(ideals)), bytes)
                .orElse(coding);
    }

    /** Small arrays are tried whole, since transforms with different blocks would otherwise see different values. */
    private double logError(Coding coding) throws IOException {
        long values = array.info().values();
        return array.encoder(coding.blocks())
                .sample(values <= 1 << 19 ? 2 * values : Math.min(Math.max(1 << 19, values / 128), 1 << 21))
                .logMeanSquare();
    }

    /** The base-2 logarithm of a coding's error over the array's variance. */
    public double logRelativeError(Coding coding) throws IOException {
        double variance = profile.moments.plainVariance;
        double offset = profile.moments.mean * profile.moments.mean;
        ErrorSum trial = array.encoder(coding.blocks()).sample(2 * TrainingSample.usualSize(array.info()));
        if (offset < variance && Double.isFinite(trial.snrDb())) {
            // Signal and error from the same blocks agree better than two samples would.
            return Log2.of(1 + offset / variance) - trial.snrDb() / 3.0103;
        }
        double error = trial.logMeanSquare();
        double white = -16 * (double) coding.bytes() / (double) array.info().values();
        return variance > 0 ? error - Log2.of(variance) - 2 * profile.sample.exponent() : white;
    }
}
