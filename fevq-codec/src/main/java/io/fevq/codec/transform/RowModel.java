package io.fevq.codec.transform;

import io.fevq.codec.Transform;
import io.fevq.codec.block.Layout;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.entropy.MalformedException;
import io.fevq.codec.kernel.Kernels;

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

    static RowModel read(BitReader in, Transform kind, Layout layout) {
        RowModel model = kind == Transform.NONE ? IDENTITY : new RowModel(kind, Columns.read(in));
        MalformedException.require(layout.holdsWholeRows(model.columns.width()), "its blocks are not whole rows");
        return model;
    }
}
