package io.fevq.codec.vector;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.values.Center;

/** How a model's codes are laid out, which each version of the format has its own way of. Immutable. */
public sealed interface CodeFormat permits FirstFormat, PrefixFormat {
    Center center();

    TransformModel transform();

    VectorCoder open(Kernels kernels);

    /** Writes the scheme's number and fields. */
    void write(BitWriter out);
}
