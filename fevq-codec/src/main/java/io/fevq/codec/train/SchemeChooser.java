package io.fevq.codec.train;

import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.LayeredCoder;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.scheme.WaveletScheme;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Picks an array's scheme: cheap statistics rule transforms out, and those left are tried on a sample of blocks. */
public final class SchemeChooser {
    /** Room for a layout, a tuning and a plain rotation without a center. */
    private static final int PLAINEST_MODEL_BYTES = 12;

    private static final int ANCHOR_BLOCKS = 15;

    /** The wavelet is several times slower, so it must have less error by this many octaves: 0.1 dB. */
    private static final double WAVELET_HANDICAP = 0.033;

    /** From this rate up only the layers of the other transforms carry the precision. */
    private static final int WAVELET_BITS = 13;

    /** The usual sample takes longer than the coding of an array of fewer values than this. */
    private static final int FEW_VALUES = 1 << 20;

    private static final int GLANCE = 1 << 13;

    /** In octaves of variance. */
    private static final double EVEN_LOUDNESS = 0.1;

    private static final int FIRST_LOOK = 4 * Layout.USUAL_BLOCK_VALUES;

    /** In octaves of error: 7.5 dB. */
    private static final double HOPELESS = 2.5;

    private final ScannedArray array;
    private final ArrayProfile profile;

    public SchemeChooser(ScannedArray array) throws IOException {
        this.array = array;
        profile = profileOf(array);
    }

    /** A line of even loudness has no columns to learn. If a glance shows nothing else to learn either, the glance will do. */
    private static ArrayProfile profileOf(ScannedArray array) throws IOException {
        if (array.info().rowValues() == 1
                && array.info().values() < FEW_VALUES
                && array.scan().census().unevenness() < EVEN_LOUDNESS) {
            ArrayProfile glance = new ArrayProfile(array, GLANCE);
            if (array.settings().transform() == Transform.AUTO
                    && !TrainedSchemes.isPromising(glance)
                    && !glance.correlations().favorDct()) {
                return glance;
            }
        }
        return new ArrayProfile(array, TrainingSample.usualSize(array.info()));
    }

    /** Whether a transform's model is small beside the array. */
    private boolean isLarge() {
        return array.info().values() > 4 * Layout.USUAL_BLOCK_VALUES;
    }

    boolean isSmoothGrid() {
        return profile.correlations().isSmoothGrid();
    }

    /** The fewest bytes for which {@link #choose} finds a coding. */
    public static long leastBytes(ScannedArray array) {
        return PLAINEST_MODEL_BYTES + Blocks.leastBytes(ArrayProfile.runsOf(array, 1));
    }

    private static boolean isTrained(Scheme scheme) {
        return scheme instanceof LayeredScheme layered && layered.tuning().trained() != null;
    }

    /** The same scheme at another size, unless it was trained for its rate or does not fit. */
    public static Optional<Coding> resized(Scheme scheme, long bytes) {
        return isTrained(scheme)
                ? Optional.empty()
                : Coding.within(scheme, bytes).filter(coding -> 2L * coding.model().length <= bytes);
    }

    /** The best coding within the given bytes, the mask not counted. */
    public Coding choose(long bytes) throws IOException {
        return choose(bytes, true);
    }

    /** The scheme that is best at about the given bytes, of those whose blocks can take any size. */
    SizedScheme chooseForAnyRate(long bytes) throws IOException {
        if (array.settings().transform() == Transform.AUTO
                && array.settings().effort() != Effort.BEST
                && isSmoothGrid()) {
            return DctSchemes.build(profile, bytes);
        }
        return (SizedScheme) choose(bytes, false).blocks().scheme();
    }

    private Coding choose(long bytes, boolean trained) throws IOException {
        double bits = 8 * (double) bytes / (double) array.info().values();
        List<Coding> codings = new ArrayList<>();
        for (SizedScheme scheme : candidates(bytes, bits)) {
            if (trained || !isTrained(scheme)) {
                Coding.within(scheme, bytes).ifPresent(codings::add);
            }
        }
        if (codings.isEmpty()) {
            LayeredScheme plain = RotateSchemes.plain(profile, bits);
            LayeredScheme plainest = profile.scheme(ArrayProfile.runsOf(array, 1), Center.ZERO, RowModel.PLAIN, bits)
                    .withUnitWidth(0);
            return Coding.within(plain, bytes)
                    .or(() -> Coding.within(plainest, bytes))
                    .orElseThrow();
        }
        if (codings.size() > 1 && isLarge() && isSmoothGrid()) {
            dropHopeless(codings);
        }
        Coding best = null;
        double least = Double.POSITIVE_INFINITY;
        for (Coding coding : codings) {
            Coding anchored = anchored(coding, bytes);
            double error = codings.size() == 1
                    ? 0
                    : logError(anchored) + (coding.blocks().scheme() instanceof WaveletScheme ? WAVELET_HANDICAP : 0);
            if (best == null || error < least) {
                best = anchored;
                least = error;
            }
        }
        return Objects.requireNonNull(best);
    }

    /** On a smooth grid most transforms are so far behind that a few blocks show it, though they are not the same ones. */
    private void dropHopeless(List<Coding> codings) throws IOException {
        double[] errors = new double[codings.size()];
        for (int i = 0; i < errors.length; i++) {
            errors[i] = BlockSharing.trial(array, codings.get(i).blocks(), FIRST_LOOK)
                    .logMeanSquare();
        }
        double least = Arrays.stream(errors).min().orElseThrow();
        for (int i = errors.length - 1; i >= 0; i--) {
            if (errors[i] > least + HOPELESS) {
                codings.remove(i);
            }
        }
    }

    private List<SizedScheme> candidates(long bytes, double bits) throws IOException {
        Transform asked = array.settings().transform();
        List<SizedScheme> schemes = new ArrayList<>();
        if (asked == Transform.ROTATE || asked == Transform.AUTO && !(isLarge() && isSmoothGrid())) {
            schemes.add(RotateSchemes.build(profile, bits));
        }
        if (asked == Transform.NONE || asked == Transform.AUTO && TrainedSchemes.isPromising(profile)) {
            schemes.addAll(TrainedSchemes.build(profile, bits));
        }
        boolean pca = asked == Transform.PCA;
        boolean dct = asked == Transform.DCT;
        if (asked == Transform.AUTO) {
            Correlations correlations = profile.correlations();
            pca = correlations.favorPca() && !correlations.leaveRowsToDct();
            dct = correlations.favorDct();
        }
        if (pca) {
            Layout rows = ArrayProfile.runsOf(array, profile.sample.width());
            schemes.add(
                    PcaSchemes.build(profile, rows, bits, (double) array.info().rows()));
        }

        boolean rough = asked == Transform.AUTO
                && dct
                && array.settings().effort() != Effort.FAST
                && GridLayouts.timeAxis(array.info()) < 0
                && bits < WAVELET_BITS;
        if (rough) {
            schemes.addAll(WaveletSchemes.against(DctSchemes.build(profile, bytes), profile, bytes));
        } else if (dct || asked == Transform.WAVELET && bits >= WAVELET_BITS) {
            schemes.add(DctSchemes.build(profile, bytes));
        } else if (asked == Transform.WAVELET) {
            schemes.add(WaveletSchemes.build(profile, bytes));
        }
        return schemes;
    }

    /** A short block notices every bit of its header, so its anchors are the medians over some real blocks. */
    private Coding anchored(Coding coding, long bytes) throws IOException {
        Layout layout = coding.blocks().scheme().layout();
        if (!(coding.blocks().scheme() instanceof LayeredScheme scheme)
                || layout.blockValues() >= 4096
                || layout.blocks() < ANCHOR_BLOCKS) {
            return coding;
        }
        List<Tuning> ideals = new ArrayList<>();
        array.encoder(coding.blocks())
                .sample(
                        (long) ANCHOR_BLOCKS * layout.blockValues(),
                        null,
                        (coder, box, skip, original, decoded) -> ideals.add(((LayeredCoder) coder).idealTuning()));
        return Coding.within(scheme.withTuning(scheme.tuning().withMedianAnchors(ideals)), bytes)
                .orElse(coding);
    }

    /** Small arrays are tried whole, since transforms with different blocks would otherwise see different values. */
    private double logError(Coding coding) throws IOException {
        long values = array.info().values();
        return BlockSharing.trial(
                        array,
                        coding.blocks(),
                        values <= 1 << 19 ? 2 * values : Math.min(Math.max(1 << 19, values / 128), 1 << 21))
                .logMeanSquare();
    }

    /** The base-2 logarithm of a coding's error over the array's variance. */
    public double logRelativeError(Coding coding) throws IOException {
        double variance = profile.moments.plainVariance;
        double offset = profile.moments.mean * profile.moments.mean;
        ErrorSum trial = BlockSharing.trial(array, coding.blocks(), 2 * TrainingSample.usualSize(array.info()));
        if (offset < variance && Double.isFinite(trial.snrDb())) {
            // Signal and error from the same blocks agree better than two samples would.
            return Log2.of(1 + offset / variance) - trial.snrDb() / 3.0103;
        }
        double error = trial.logMeanSquare();
        double white = -16 * (double) coding.bytes() / (double) array.info().values();
        return variance > 0 ? error - Log2.of(variance) - 2 * profile.sample.exponent() : white;
    }
}
