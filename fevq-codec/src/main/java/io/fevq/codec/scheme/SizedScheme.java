package io.fevq.codec.scheme;

import io.fevq.codec.kernel.Kernels;

/** A scheme that fills as many bytes as a block is given. */
public interface SizedScheme extends Scheme {
    /** A coder for one thread. */
    BlockCoder open(Kernels kernels);
}
