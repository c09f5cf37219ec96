package io.fevq.codec.bounded;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.Activity;
import io.fevq.codec.context.NeighborCoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.layout.Volume;
import io.fevq.codec.predict.PredictiveCoder;
import io.fevq.codec.predict.Spikes;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueLimits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values as numbers on a lattice, each predicted from its decoded neighbours. It suits tight bounds, integers and no loss at all.
 *
 * @param step the odd number of lattice points that a residual counts in
 * @param along the layout's axis that a {@link Volume} puts last
 * @param signal whether that axis is time, and the others channels
 * @param rate how quickly the residuals' magnitudes are forgotten, in sixteenths
 */
public record PredictedScheme(
        Layout layout, ValueLimits limits, Lattice lattice, long step, int along, boolean signal, int rate)
        implements PatternScheme {
    @Override
    public SchemeCode code() {
        return SchemeCode.PREDICTED;
    }

    @Override
    public void write(BitWriter out) {
        limits.write(out);
        lattice.write(out);
        out.unsigned(step / 2);
        out.unsigned(along);
        out.flag(signal);
        out.write(rate, Activity.WEIGHT_BITS);
    }

    public static PredictedScheme read(BitReader in, Layout layout, DataType type) {
        ValueLimits limits = ValueLimits.read(in, type);
        return new PredictedScheme(
                layout,
                limits,
                Lattice.read(in),
                2 * in.unsigned() + 1,
                in.unsigned(0, layout.rank() - 1, "the predictor's axis"),
                in.flag(),
                (int) in.read(Activity.WEIGHT_BITS));
    }

    @Override
    public PatternCoder open(Kernels kernels) {
        return new Coder();
    }

    private final class Coder implements PatternCoder {
        private final int capacity = layout.blockValues();
        private final Volume volume = new Volume(layout, along);
        private final PredictiveCoder predictor = new PredictiveCoder(signal, step, rate, capacity);
        private final Spikes spikes = new Spikes();
        private final Patches patches = new Patches(limits.type());
        private final long[] turned = new long[along == layout.rank() - 1 ? 0 : capacity];
        private final int[] signs = new int[lattice.signs() > 1 ? capacity : 0];
        private final boolean[] absent = new boolean[capacity];
        private final NeighborCoder signCoder = new NeighborCoder();

        @Override
        public void encode(
                long[] originals,
                BlockCursor box,
                boolean @Nullable [] skip,
                ErrorBound bound,
                BitWriter out,
                long[] restored) {
            boolean[] left = start(box, skip);
            long[] numbers = volume.isTurned() ? turned : restored;
            if (volume.isTurned()) {
                volume.turn(originals, turned, false);
            }
            lattice.toNumbers(volume.isTurned() ? turned : originals, box.values(), limits.type(), numbers, signs);
            if (signs.length > 0) {
                writeSigns(left, out);
                left = withoutZeros(left);
            }
            if (box.live(left) > 0) {
                spikes.flatten(numbers, left, box.values(), step);
                predictor.encode(numbers, left, volume, out);
            }
            finish(numbers, restored);
            patches.write(originals, restored, box.values(), skip, bound, out);
        }

        @Override
        public void decode(BitReader in, BlockCursor box, boolean @Nullable [] skip, long[] restored) {
            boolean[] left = start(box, skip);
            long[] numbers = volume.isTurned() ? turned : restored;
            if (signs.length > 0) {
                int common = in.unsigned(0, lattice.signs(), "the signs");
                Arrays.fill(signs, common - 1);
                if (common == 0) {
                    signCoder.decode(signs, box.values(), lattice.signs(), left, in);
                }
                left = withoutZeros(left);
            }
            if (box.live(left) > 0) {
                predictor.decode(numbers, left, volume, in);
            }
            finish(numbers, restored);
            patches.read(restored, box.values(), in);
        }

        /** Returns the skipped places in the volume's order. */
        private boolean @Nullable [] start(BlockCursor box, boolean @Nullable [] skip) {
            volume.moveTo(box);
            signCoder.shape(volume.width(), volume.planes() > 1 ? volume.rows() * volume.width() : 0);
            if (skip != null) {
                volume.turn(skip, absent);
            }
            return skip == null ? null : absent;
        }

        /** A sign that all share is sent once, plus one; zero announces them one by one. */
        private void writeSigns(boolean @Nullable [] skip, BitWriter out) {
            int seen = 0;
            for (int i = 0; i < volume.values(); i++) {
                seen |= skip != null && skip[i] ? 0 : 1 << signs[i];
            }
            boolean common = Integer.bitCount(seen) == 1;
            out.unsigned(common ? Integer.numberOfTrailingZeros(seen) + 1 : 0);
            if (!common) {
                signCoder.encode(signs, volume.values(), lattice.signs(), skip, out);
            }
        }

        private boolean @Nullable [] withoutZeros(boolean @Nullable [] skip) {
            boolean any = false;
            for (int i = 0; i < volume.values(); i++) {
                absent[i] = skip != null && skip[i] || signs[i] == Lattice.ZERO;
                any |= absent[i];
            }
            return any ? absent : null;
        }

        private void finish(long[] numbers, long[] restored) {
            lattice.toPatterns(numbers, signs, volume.values(), limits);
            if (volume.isTurned()) {
                volume.turn(numbers, restored, true);
            }
        }
    }
}
