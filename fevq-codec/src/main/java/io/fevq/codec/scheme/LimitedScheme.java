package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueLimits;
import org.jspecify.annotations.Nullable;

/** Another scheme, whose decoded values are then held within limits. */
public record LimitedScheme(SizedScheme inner, ValueLimits limits) implements SizedScheme {
    @Override
    public Layout layout() {
        return inner.layout();
    }

    @Override
    public SchemeCode code() {
        return SchemeCode.LIMITED;
    }

    @Override
    public String label() {
        return inner.label();
    }

    /** The most that the limits and the longer code add to a model section. */
    public static int bytes(ValueLimits limits) {
        BitWriter out = new BitWriter();
        SchemeCode.LIMITED.write(out);
        limits.write(out);
        return out.toByteArray().length;
    }

    @Override
    public void write(BitWriter out) {
        limits.write(out);
        inner.code().write(out);
        inner.write(out);
    }

    @Override
    public BlockCoder open(Kernels kernels) {
        BlockCoder coder = inner.open(kernels);
        return new BlockCoder() {
            @Override
            public void encode(
                    ValueBuffer values,
                    BlockCursor box,
                    boolean @Nullable [] skip,
                    byte[] out,
                    int at,
                    int size,
                    @Nullable ValueBuffer decoded) {
                coder.encode(values, box, skip, out, at, size, decoded);
                if (decoded != null) {
                    limits.apply(decoded);
                }
            }

            @Override
            public void decode(
                    byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
                coder.decode(in, at, size, box, skip, values);
                limits.apply(values);
            }
        };
    }
}
