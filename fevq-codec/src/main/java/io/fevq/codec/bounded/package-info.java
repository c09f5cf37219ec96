/** Schemes that hold every value within a bound, or exactly, in as many bytes as that takes. They work on the values' bit patterns. Uses {@code scheme} and below. */
@NullMarked
package io.fevq.codec.bounded;

import org.jspecify.annotations.NullMarked;
