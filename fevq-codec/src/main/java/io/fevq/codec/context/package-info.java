/** Entropy codes whose probabilities follow what was decoded nearby. They are slower than those of {@code entropy}, and need no variances sent ahead. Uses {@code bits} and {@code kernel}. */
@NullMarked
package io.fevq.codec.context;

import org.jspecify.annotations.NullMarked;
