/** Chooses levels for a block's coefficients so that their code fits the block. Uses {@code entropy} and below. */
@NullMarked
package io.fevq.codec.search;

import org.jspecify.annotations.NullMarked;
