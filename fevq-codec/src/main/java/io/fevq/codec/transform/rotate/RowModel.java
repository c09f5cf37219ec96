package io.fevq.codec.transform.rotate;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.TransformModel;

/** The transforms of consecutive values: {@code none}, and {@code rotate} within groups of columns. */
public record RowModel(Transform kind, Columns columns) implements TransformModel {
    public static final RowModel PLAIN = new RowModel(Transform.ROTATE, Columns.FLAT);
    public static final RowModel IDENTITY = new RowModel(Transform.NONE, Columns.FLAT);

    @Override
    public BlockTransform open(Kernels kernels, int capacity) {
        return new RowTransform(this, kernels, capacity);
    }

    @Override
    public void write(BitWriter out) {
        if (kind != Transform.NONE) {
            columns.write(out);
        }
    }

    /** Reads the fields of {@code rotate}; {@code none} has none. */
    public static RowModel read(BitReader in, Layout layout) {
        RowModel model = new RowModel(Transform.ROTATE, Columns.read(in));
        MalformedException.require(layout.holdsWholeRows(model.columns.width()), "its blocks are not whole rows");
        return model;
    }
}
