/** Numbers in bit strings and byte strings, and the format's versions. Uses no other package. */
@NullMarked
package io.fevq.codec.bits;

import org.jspecify.annotations.NullMarked;
