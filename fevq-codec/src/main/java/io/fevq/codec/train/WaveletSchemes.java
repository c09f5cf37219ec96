package io.fevq.codec.train;

import io.fevq.codec.Effort;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.scheme.WaveletScheme;
import io.fevq.codec.search.Step;
import io.fevq.codec.transform.wavelet.WaveletModel;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Builds {@code wavelet} schemes. Like {@link DctSchemes}, it changes one setting at a time, and keeps what a trial on a few blocks bears out. */
final class WaveletSchemes {
    private static final int TRIAL_VALUES = 6 * Layout.USUAL_BLOCK_VALUES;

    /** A change must lower the logarithm of the error by this much, about 0.02 dB. */
    private static final double MARGIN = 0.007;

    /** The weights of {@link WaveletModel}. These did best on real and made-up rough fields; the slow rate suits more even ones. */
    private static final int QUICK_RATE = 9;

    private static final int SLOW_RATE = 5;
    private static final int TRUST = 9;
    private static final int INHERITED = 15;

    /** A lead of this many octaves in a first trial, 0.9 dB, was never overturned on real and made-up grids. */
    private static final double DECISIVE = 0.3;

    private final ArrayProfile profile;
    private final long bytes;
    private final Layout layout;
    private WaveletModel best;
    private double least = Double.POSITIVE_INFINITY;

    private WaveletSchemes(ArrayProfile profile, long bytes) {
        this.profile = profile;
        this.bytes = bytes;
        layout = GridLayouts.of(profile.array, 3);
        int deep = WaveletModel.MAX_DEPTH;
        best = new WaveletModel(
                GridLayouts.along(profile.info), new int[] {deep, deep, deep}, QUICK_RATE, TRUST, INHERITED);
    }

    static WaveletScheme build(ArrayProfile profile, long bytes) throws IOException {
        WaveletSchemes builder = new WaveletSchemes(profile, bytes);
        builder.improves(builder.best);
        return builder.search();
    }

    /** The wavelet, its rival, or both if a first trial on the same few blocks does not settle which is better. */
    static List<SizedScheme> against(SizedScheme rival, ArrayProfile profile, long bytes) throws IOException {
        WaveletSchemes builder = new WaveletSchemes(profile, bytes);
        builder.improves(builder.best);
        Optional<Coding> coding = Coding.within(rival, bytes);
        boolean comparable =
                coding.isPresent() && builder.layout.rank() <= 3 && profile.settings.effort() != Effort.BEST;
        double lead = comparable ? builder.errorOf(coding.orElseThrow()) - builder.least : 0;
        if (lead < -DECISIVE) {
            return List.of(rival);
        }
        return lead > DECISIVE ? List.of(builder.search()) : List.of(rival, builder.search());
    }

    private double errorOf(Coding coding) throws IOException {
        return BlockSharing.trial(profile.array, coding.blocks(), TRIAL_VALUES).logMeanSquare();
    }

    private WaveletScheme search() throws IOException {
        for (int axis = 3 - Math.min(3, layout.rank()); axis < 3; axis++) {
            if (improves(withDepth(axis, 1))) {
                improves(withDepth(axis, 0));
            }
        }
        improves(new WaveletModel(best.along(), best.depths(), SLOW_RATE, TRUST, INHERITED));
        return scheme(best);
    }

    private WaveletModel withDepth(int axis, int depth) {
        int[] depths = best.depths().clone();
        depths[axis] = depth;
        return new WaveletModel(best.along(), depths, best.rate(), best.trust(), best.inherited());
    }

    private boolean improves(WaveletModel model) throws IOException {
        Optional<Coding> coding = Coding.within(scheme(model), bytes);
        double error = coding.isEmpty() ? Double.POSITIVE_INFINITY : errorOf(coding.get());
        if (!(error < least - MARGIN)) {
            return false;
        }
        best = model;
        least = error;
        return true;
    }

    private WaveletScheme scheme(WaveletModel model) {
        int anchor = profile.tuning(new Trellis(0, true), null, 8 * (double) bytes / (double) profile.info.values())
                        .stepAnchor()
                - 2;
        return new WaveletScheme(
                layout, profile.info.type(), profile.flatCenter(), model, Math.max(anchor, -Step.MAX_OCTAVES));
    }
}
