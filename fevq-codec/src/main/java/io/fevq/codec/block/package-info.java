/** How an array is cut into blocks, and how one block is coded. */
@NullMarked
package io.fevq.codec.block;

import org.jspecify.annotations.NullMarked;
