/** Whole arrays through the block coders, in bounded memory and on all cores. */
@NullMarked
package io.fevq.codec.stream;

import org.jspecify.annotations.NullMarked;
