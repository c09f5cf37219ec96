/** Write with a {@link io.fevq.codec.Compressor}; read with a {@link io.fevq.codec.FevqFile}. */
@NullMarked
package io.fevq.codec;

import org.jspecify.annotations.NullMarked;
