package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.Effort;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.Ladder;
import io.fevq.codec.search.TrainedAlphabet;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.stream.BlockSampler;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the scheme builders share about one array: a sample, its moments, and the user's settings. */
final class ArrayProfile {
    final ScannedArray array;
    final ArrayInfo info;
    final Settings settings;
    final TrainingSample sample;
    final Moments moments;

    /** The width of the rows if the sample's are of length one, else zero. */
    final int unitWidth;

    private @Nullable Correlations correlations;

    ArrayProfile(ScannedArray array, long sampleSize) throws IOException {
        this.array = array;
        info = array.info();
        settings = array.settings();
        sample = TrainingSample.of(array, sampleSize);
        long block = (long) settings.blockRows() * sample.width();
        moments = new Moments(sample, block > 0 && block < sample.stretch() ? (int) block : sample.stretch());
        unitWidth = sample.hasUnitRows() ? sample.width() : 0;
    }

    Correlations correlations() {
        correlations = correlations != null ? correlations : new Correlations(this);
        return correlations;
    }

    BlockSampler sampler(Layout layout, Center center) throws IOException {
        return new BlockSampler(array.source(), array.scan().mask(), layout, center, settings);
    }

    /** Blocks of consecutive values that are whole rows of the given width, unless the user set their size. */
    static Layout runsOf(ScannedArray array, int width) {
        ArrayInfo info = array.info();
        int rows = array.settings().blockRows();
        if (rows == 0) {
            return Layout.runs(info.values(), (long) Layout.USUAL_BLOCK_VALUES / width * width);
        }
        long values = Math.min(rows, info.rows()) * info.rowValues();
        if (values > Layout.MAX_BLOCK_VALUES) {
            throw new IllegalArgumentException(rows + " rows of " + info + " are " + values
                    + " values, and a block holds at most " + Layout.MAX_BLOCK_VALUES);
        }
        return Layout.runs(info.values(), values);
    }

    /** Near the type's limits a value less its center could overflow. */
    boolean mayCenter() {
        return sample.exponent() < (ValueBuffer.isNarrow(info.type()) ? 124 : 1020);
    }

    /** The mean, on the sample's scale, if subtracting it saves more than storing it costs; otherwise zero. */
    double base() {
        double saving = Log2.of(1 + moments.mean * moments.mean / Math.max(moments.variance, 0x1p-200)) / 2;
        return mayCenter() && saving > 0.0005 && saving * (double) info.values() > 64 ? moments.mean : 0;
    }

    Center flatCenter() {
        return Center.of(sample.unscaled(base()), info.type());
    }

    /** Short blocks lose more to their headers, so by default they get more states. */
    Trellis trellis(Layout layout, boolean mirrored) {
        return trellis(settings.effort(), layout.blockValues() < 4096, mirrored);
    }

    static Trellis trellis(Effort effort, boolean thorough, boolean mirrored) {
        int memory =
                switch (effort) {
                    case FAST -> 0;
                    case DEFAULT -> thorough ? 5 : 3;
                    case BEST -> 8;
                };
        return new Trellis(memory, mirrored);
    }

    /** A scheme on the built-in alphabets, anchored as if the values were white noise. */
    LayeredScheme scheme(Layout layout, Center center, TransformModel transform, double bits) {
        return new LayeredScheme(
                layout,
                info.type(),
                center,
                layout.holdsWholeRows(Math.max(1, unitWidth)) ? unitWidth : 0,
                transform,
                tuning(trellis(layout, true), null, bits));
    }

    Tuning tuning(Trellis trellis, @Nullable TrainedAlphabet trained, double bits) {
        double logStep = Log2.of(Math.max(moments.variance, 0x1p-200)) / 2 + sample.exponent() + 1 - Math.min(bits, 18);
        return new Tuning(trellis, trellis.memory() <= Tuning.MAX_PAIRED_MEMORY, trained, 0, 0)
                .withAnchors(Ladder.classFor(Math.min(bits, 18)), (int) Math.rint(logStep));
    }
}
