/** How an array is cut into blocks. Uses {@code bits}. */
@NullMarked
package io.fevq.codec.layout;

import org.jspecify.annotations.NullMarked;
