package io.fevq.codec.vector;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.values.ValueBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows coded one by one under a model that is kept apart and named by its checksum. Without the model it can only be described. */
public record ModelScheme(
        Layout layout, int checksum, @Nullable VectorScheme model) implements SizedScheme {

    public static Blocks blocksFor(ArrayInfo info, VectorScheme model) {
        long width = info.shape().length == 1 ? info.values() : info.rowValues();
        if (width != model.width()) {
            throw new IllegalArgumentException(
                    "the rows of " + info + " have " + width + " values, and the model is for " + model.width());
        }
        return new Blocks(
                new ModelScheme(Layout.runs(info.values(), width), model.checksum(), model),
                model.codeBytes(),
                info.values() / width * model.codeBytes());
    }

    @Override
    public SchemeCode code() {
        return SchemeCode.MODEL;
    }

    @Override
    public void write(BitWriter out) {

        out.write(checksum, 32);
    }

    public static ModelScheme read(BitReader in, Layout layout, @Nullable VectorScheme offered) {
        int checksum = (int) in.read(32);
        return new ModelScheme(layout, checksum, offered != null && offered.checksum() == checksum ? offered : null);
    }

    @Override
    public BlockCoder open(Kernels kernels) {
        VectorScheme known = Objects.requireNonNull(model);
        VectorCoder coder = known.format().open(kernels);
        float[] row = new float[known.width()];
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
                values.copyTo(row, 0);
                for (int i = 0; skip != null && i < row.length; i++) {
                    row[i] = skip[i] ? (float) known.format().center().at(i) : row[i];
                }
                coder.vector.copyFrom(row, 0, row.length);
                coder.encode(out, at);
                if (decoded != null) {
                    decode(out, at, size, box, skip, decoded);
                }
            }

            @Override
            public void decode(
                    byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
                MalformedException.require(
                        size == known.codeBytes() && box.values() == row.length, "its size is not the model's");
                coder.decode(in, at);
                coder.vector.copyTo(row, 0);
                values.copyFrom(row, 0, row.length);
            }
        };
    }
}
