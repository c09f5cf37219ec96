package io.fevq.codec.train;

import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.TrainedAlphabet;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds {@code none} schemes, whose alphabet is trained on the sample. */
final class TrainedSchemes {
    private static final int TRAINING_VALUES = 1 << 17;
    private static final int BINS_PER_DEVIATION = 4;
    private static final int BINS = 64;

    /** The histogram takes an eighth of the array, but at least this many values and at most four times as many. */
    private static final int LEAST_HISTOGRAM_VALUES = 8192;

    private TrainedSchemes() {}

    /** Whether the sample's histogram is far enough from a Gaussian's for a trained alphabet to have a chance. */
    static boolean isPromising(ArrayProfile profile) {
        int[] counts = new int[BINS];
        double perBin = BINS_PER_DEVIATION / Math.sqrt(profile.moments.variance);
        double[] values = profile.sample.values();
        long wanted = Math.min(Math.max(profile.info.values() / 8, LEAST_HISTOGRAM_VALUES), 4 * LEAST_HISTOGRAM_VALUES);
        int stride = 1 + values.length / (int) wanted | 1;
        int total = 0;
        for (int i = 0; i < values.length; i += stride) {
            if (!Double.isNaN(values[i])) {
                counts[
                        Math.min(
                                Math.max((int) ((values[i] - profile.moments.mean) * perBin + BINS / 2.0), 0),
                                BINS - 1)]++;
                total++;
            }
        }
        double entropy = 0;
        for (int count : counts) {
            entropy -= count == 0 ? 0 : count * Log2.of((double) count / total) / total;
        }
        double gain = Log2.of(4.1327 * BINS_PER_DEVIATION) - entropy;
        return total > 500 && gain > 0.015 + 30.0 / total;
    }

    /** Symmetric sources suit the mirrored trellis, skewed ones the other, and sparse ones no trellis at all. */
    static List<LayeredScheme> build(ArrayProfile profile, double bits) {
        double[] values = profile.sample.values();
        int zeros = 0;
        for (double value : values) {
            zeros += value == 0 ? 1 : 0;
        }
        boolean sparse = zeros > values.length / 8;
        double center = sparse ? 0 : profile.base();
        Layout layout = ArrayProfile.runsOf(profile.array, 1);
        float[] training = standardized(values, center);
        if (training.length == 0) {
            return List.of(profile.scheme(layout, profile.flatCenter(), RowModel.IDENTITY, bits));
        }
        double skew = 0;
        for (float value : training) {
            skew += value * Math.abs(value) / training.length;
        }
        List<Trellis> trellises = new ArrayList<>(List.of(profile.trellis(layout, Math.abs(skew) < 0.03)));
        if (sparse && !trellises.get(0).isScalar()) {
            trellises.add(new Trellis(0, true));
        }
        double rate = Math.min(bits * values.length / live(values), 17) - 100.0 / layout.blockValues();
        List<LayeredScheme> schemes = new ArrayList<>();
        for (Trellis trellis : trellises) {
            TrainedAlphabet alphabet =
                    TrainedAlphabet.train(training, trellis, Math.max(rate, 0.1), profile.settings.kernels());
            Center stored = Center.of(profile.sample.unscaled(center), profile.info.type());
            schemes.add(new LayeredScheme(
                    layout,
                    profile.info.type(),
                    stored,
                    0,
                    RowModel.IDENTITY,
                    profile.tuning(trellis, alphabet, bits)));
        }
        return schemes;
    }

    private static long live(double[] values) {
        return Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    }

    /** Some of the unmasked values less the center, at unit variance; none if they are all at the center. */
    private static float[] standardized(double[] values, double center) {
        int stride = (values.length + TRAINING_VALUES - 1) / TRAINING_VALUES | 1;
        double[] picked = new double[values.length / stride + 1];
        int count = 0;
        double energy = 0;
        for (int i = 0; i < values.length; i += stride) {
            if (!Double.isNaN(values[i])) {
                picked[count] = values[i] - center;
                energy += picked[count] * picked[count];
                count++;
            }
        }
        float[] standard = new float[energy > 0x1p-900 ? count : 0];
        double factor = Math.sqrt(count / energy);
        for (int i = 0; i < standard.length; i++) {
            standard[i] = (float) (picked[i] * factor);
        }
        return standard;
    }
}
