/** The values that are kept apart from the blocks and return exactly. Uses {@code file} and below. */
@NullMarked
package io.fevq.codec.mask;

import org.jspecify.annotations.NullMarked;
