package io.fevq.codec.bounded;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueLimits;
import org.jspecify.annotations.Nullable;

/**
 * A transform's scheme, then whole steps of correction for the values that it left too far off. It suits loose bounds and smooth data.
 *
 * @param step the size of a correction, just under twice the bound
 * @param level the logarithm of the error variance at which an encoder codes the transform; not stored
 * @param bits about what that takes for a value; not stored
 */
public record CorrectedScheme(
        SizedScheme inner, DataType type, ValueLimits limits, double step, double level, double bits)
        implements PatternScheme {
    /** No correction has more steps; what is further off is patched. */
    private static final int MAX_STEPS = 1 << 24;

    @Override
    public Layout layout() {
        return inner.layout();
    }

    @Override
    public SchemeCode code() {
        return SchemeCode.CORRECTED;
    }

    @Override
    public String label() {
        return inner.label();
    }

    @Override
    public void write(BitWriter out) {
        limits.write(out);
        out.float64(step);
        inner.code().write(out);
        inner.write(out);
    }

    @Override
    public PatternCoder open(Kernels kernels) {
        return new Coder(kernels);
    }

    private final class Coder implements PatternCoder {
        private final BlockCoder coder;
        private final ValueBuffer values;
        private final ValueBuffer decoded;
        private final Patches patches = new Patches(limits.type());
        private final PlaceList corrected = new PlaceList();

        /** Which of the corrections have more than one step. */
        private final PlaceList larger = new PlaceList();

        private final int[] steps;
        private final byte[] bytes;

        Coder(Kernels kernels) {
            int capacity = layout().blockValues();
            coder = inner.open(kernels);
            values = new ValueBuffer(type, capacity, kernels);
            decoded = new ValueBuffer(type, capacity, kernels);
            steps = new int[capacity];
            bytes = new byte[Blocks.mostBytes(layout()) / 4];
        }

        @Override
        public void encode(
                long[] originals,
                BlockCursor box,
                boolean @Nullable [] skip,
                ErrorBound bound,
                BitWriter out,
                long[] restored) {
            double[] wanted = values.resetWide(box.values());
            for (int i = 0; i < box.values(); i++) {
                wanted[i] = limits.type().value(originals[i]);
            }
            values.narrowed();
            int size = coder.encodeAt(values, box, skip, level, bits, bytes, decoded);
            out.unsigned(size, Byte.SIZE);
            for (int i = 0; i < size; i++) {
                out.write(bytes[i], Byte.SIZE);
            }
            corrected.count = 0;
            larger.count = 0;
            for (int i = 0; i < box.values(); i++) {
                restored[i] = limits.pattern(decoded.get(i));
                if ((skip == null || !skip[i]) && !bound.holds(limits.type(), originals[i], restored[i])) {
                    double error = values.get(i) - decoded.get(i);
                    int count = (int) Math.min(Math.max(1, Math.rint(Math.abs(error) / step)), MAX_STEPS);
                    if (count > 1) {
                        larger.add(corrected.count);
                    }
                    steps[corrected.count] = error < 0 ? -count : count;
                    corrected.add(i);
                }
            }
            corrected.write(box.values(), out);
            for (int k = 0; k < corrected.count; k++) {
                out.flag(steps[k] < 0);
            }
            if (corrected.count > 0) {
                larger.write(corrected.count, out);
            }
            for (int k = 0; k < larger.count; k++) {
                out.unsigned(Math.abs(steps[larger.places[k]]) - 2);
            }
            correct(restored);
            patches.write(originals, restored, box.values(), skip, bound, out);
        }

        @Override
        public void decode(BitReader in, BlockCursor box, boolean @Nullable [] skip, long[] restored) {
            int size = BitReader.within(in.unsigned(Byte.SIZE), 0, bytes.length, "the transform's size");
            for (int i = 0; i < size; i++) {
                bytes[i] = (byte) in.read(Byte.SIZE);
            }
            coder.decode(bytes, 0, size, box, skip, decoded);
            for (int i = 0; i < box.values(); i++) {
                restored[i] = limits.pattern(decoded.get(i));
            }
            corrected.read(box.values(), in);
            for (int k = 0; k < corrected.count; k++) {
                steps[k] = in.flag() ? -1 : 1;
            }
            larger.count = 0;
            if (corrected.count > 0) {
                larger.read(corrected.count, in);
            }
            for (int k = 0; k < larger.count; k++) {
                steps[larger.places[k]] *= 2 + in.unsigned(0, MAX_STEPS, "a correction");
            }
            correct(restored);
            patches.read(restored, box.values(), in);
        }

        private void correct(long[] restored) {
            for (int k = 0; k < corrected.count; k++) {
                int i = corrected.places[k];
                restored[i] = limits.pattern(decoded.get(i) + steps[k] * step);
            }
        }
    }
}
