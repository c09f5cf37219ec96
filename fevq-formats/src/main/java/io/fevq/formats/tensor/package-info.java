/** Files of plain arrays: NumPy, safetensors, vecs and raw numbers. Uses {@code io}. */
@NullMarked
package io.fevq.formats.tensor;

import org.jspecify.annotations.NullMarked;
