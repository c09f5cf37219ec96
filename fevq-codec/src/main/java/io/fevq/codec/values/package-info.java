/** Stored bytes to centered, well-scaled floats and back. Uses {@code search} and below. */
@NullMarked
package io.fevq.codec.values;

import org.jspecify.annotations.NullMarked;
