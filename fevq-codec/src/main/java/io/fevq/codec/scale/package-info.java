/** Stored bytes to centered, well-scaled floats and back. */
@NullMarked
package io.fevq.codec.scale;

import org.jspecify.annotations.NullMarked;
