package io.fevq.codec.bounded;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBits;
import org.jspecify.annotations.Nullable;

/** Evenly spaced values: value i is {@code start + i * step}, worked out in doubles and then patched to the last bit. */
public record RampScheme(Layout layout, ValueBits type, double start, double step) implements PatternScheme {
    @Override
    public SchemeCode code() {
        return SchemeCode.RAMP;
    }

    @Override
    public void write(BitWriter out) {
        out.float64(start);
        out.float64(step);
    }

    public static RampScheme read(BitReader in, Layout layout, DataType type) {
        MalformedException.require(layout.rank() == 1, "its ramp has several axes");
        return new RampScheme(layout, new ValueBits(type), in.float64(), in.float64());
    }

    @Override
    public PatternCoder open(Kernels kernels) {
        Patches patches = new Patches(type);
        return new PatternCoder() {
            @Override
            public void encode(
                    long[] originals,
                    BlockCursor box,
                    boolean @Nullable [] skip,
                    ErrorBound bound,
                    BitWriter out,
                    long[] restored) {
                fill(box, restored);
                patches.write(originals, restored, box.values(), skip, ErrorBound.EXACT, out);
            }

            @Override
            public void decode(BitReader in, BlockCursor box, boolean @Nullable [] skip, long[] restored) {
                fill(box, restored);
                patches.read(restored, box.values(), in);
            }
        };
    }

    private void fill(BlockCursor box, long[] patterns) {
        for (int i = 0; i < box.values(); i++) {
            patterns[i] = type.pattern(start + (double) (box.lineStart(0) + i) * step);
        }
    }
}
