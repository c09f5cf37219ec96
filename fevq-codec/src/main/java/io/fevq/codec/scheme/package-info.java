/** How one block is coded. A scheme is what all blocks of an array share. Uses the transforms, {@code file} and below. */
@NullMarked
package io.fevq.codec.scheme;

import org.jspecify.annotations.NullMarked;
