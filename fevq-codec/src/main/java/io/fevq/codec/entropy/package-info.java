/** Symbols to bits and back. */
@NullMarked
package io.fevq.codec.entropy;

import org.jspecify.annotations.NullMarked;
