/** Symbols to bits and back. Uses {@code kernel} and {@code bits}. */
@NullMarked
package io.fevq.codec.entropy;

import org.jspecify.annotations.NullMarked;
