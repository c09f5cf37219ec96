package io.fevq.codec.scheme;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Another scheme, which codes the values once each slice is brought to one spread. */
public record SlicedScheme(SizedScheme inner, SliceScales scales, DataType type) implements SizedScheme {
    /** The type that the inner scheme sees. */
    public static DataType scaledType(DataType type) {
        return type.kind() == DataType.Kind.COMPLEX
                ? type
                : ValueBuffer.isNarrow(type) ? DataType.FLOAT32 : DataType.FLOAT64;
    }

    @Override
    public Layout layout() {
        return inner.layout();
    }

    @Override
    public SchemeCode code() {
        return SchemeCode.SLICED;
    }

    @Override
    public String label() {
        return inner.label();
    }

    /** The most that the scales and the longer code add to a model section. */
    public static int bytes(SliceScales scales) {
        BitWriter out = new BitWriter();
        SchemeCode.SLICED.write(out);
        scales.write(out);
        return out.toByteArray().length;
    }

    @Override
    public void write(BitWriter out) {
        scales.write(out);
        inner.code().write(out);
        inner.write(out);
    }

    @Override
    public BlockCoder open(Kernels kernels) {
        BlockCoder coder = inner.open(kernels);
        ValueBuffer scaled = new ValueBuffer(scaledType(type), layout().blockValues(), kernels);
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
                double[] wide = scaled.resetWide(box.values());
                for (int i = 0; i < box.values(); i++) {
                    wide[i] = values.get(i);
                }
                scale(wide, box, false);
                scaled.narrowed();
                coder.encode(scaled, box, skip, out, at, size, decoded);
                if (decoded != null) {
                    scale(decoded.widened(), box, true);
                }
            }

            @Override
            public void decode(
                    byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
                coder.decode(in, at, size, box, skip, values);
                scale(values.widened(), box, true);
            }
        };
    }

    private void scale(double[] values, BlockCursor box, boolean back) {
        for (int line = 0; line < box.lines(); line++) {
            scales.apply(values, line * box.lineValues(), box.lineValues(), box.lineStart(line), back);
        }
    }
}
