/** A model's folder as one dataset. Each tensor is an array, whose note names its <em>shard</em>, the safetensors file that held it. Every other
 * file is carried whole. Uses {@code tensor} and {@code io}. */
@NullMarked
package io.fevq.formats.folder;

import org.jspecify.annotations.NullMarked;
