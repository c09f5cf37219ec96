/** Orthonormal transforms that turn a block of values into runs of coefficients of known variance. */
@NullMarked
package io.fevq.codec.transform;

import org.jspecify.annotations.NullMarked;
