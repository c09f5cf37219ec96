package io.fevq.codec.scheme;

import io.fevq.codec.kernel.Kernels;

/** A scheme whose blocks decode to numbers, which are then rounded to the array's type. */
public interface ValueScheme extends Scheme {
    /** A decoder for one thread. */
    BlockDecoder open(Kernels kernels);
}
