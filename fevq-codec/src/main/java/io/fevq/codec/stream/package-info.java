/** Whole arrays through the block coders, in bounded memory and on all cores. Uses {@code vector} and below. */
@NullMarked
package io.fevq.codec.stream;

import org.jspecify.annotations.NullMarked;
