/** Learns from samples of one array which scheme codes it best. Uses {@code stream} and below. */
@NullMarked
package io.fevq.codec.train;

import org.jspecify.annotations.NullMarked;
