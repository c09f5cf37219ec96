package io.fevq.codec.transform;

import io.fevq.codec.Transform;
import io.fevq.codec.block.Layout;
import io.fevq.codec.cosine.DctModel;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.kernel.Kernels;

/** What all blocks of an array share about their transform. Immutable. */
public interface TransformModel {
    Transform kind();

    /** A transform for one thread, for blocks of up to this many values. */
    BlockTransform open(Kernels kernels, int capacity);

    void write(BitWriter out);

    static TransformModel read(BitReader in, Transform kind, Layout layout) {
        return switch (kind) {
            case PCA -> PcaModel.read(in, layout);
            case DCT -> DctModel.read(in, layout);
            default -> RowModel.read(in, kind, layout);
        };
    }
}
