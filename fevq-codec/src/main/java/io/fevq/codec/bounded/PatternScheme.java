package io.fevq.codec.bounded;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.scheme.Scheme;

/** A scheme whose blocks take as many bytes as they need. */
public interface PatternScheme extends Scheme {
    /** A coder for one thread. */
    PatternCoder open(Kernels kernels);
}
