/** The hot loops, once in plain Java and once on the Vector API. Uses no other package. */
@NullMarked
package io.fevq.codec.kernel;

import org.jspecify.annotations.NullMarked;
