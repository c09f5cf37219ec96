/** The hot loops, once in plain Java and once on the Vector API. */
@NullMarked
package io.fevq.codec.kernel;

import org.jspecify.annotations.NullMarked;
