package io.fevq.codec.scheme;

import io.fevq.codec.kernel.Kernels;

/** A scheme that fills as many bytes as a block is given. */
public interface SizedScheme extends ValueScheme {
    /** A coder for one thread. */
    @Override
    BlockCoder open(Kernels kernels);
}
