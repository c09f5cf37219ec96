/** Vectors coded one by one under a model that is kept apart. Uses {@code scheme} and below. */
@NullMarked
package io.fevq.codec.vector;

import org.jspecify.annotations.NullMarked;
