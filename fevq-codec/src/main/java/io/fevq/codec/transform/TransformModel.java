package io.fevq.codec.transform;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;

/** What all blocks of an array share about their transform. Immutable. */
public interface TransformModel {
    Transform kind();

    /** A transform for one thread, for blocks of up to this many values. */
    BlockTransform open(Kernels kernels, int capacity);

    void write(BitWriter out);
}
