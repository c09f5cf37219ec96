/** Recordings: WAV, SigMF and bare I/Q samples. Uses {@code io}. */
@NullMarked
package io.fevq.formats.signal;

import org.jspecify.annotations.NullMarked;
