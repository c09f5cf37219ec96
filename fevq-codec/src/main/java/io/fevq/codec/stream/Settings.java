package io.fevq.codec.stream;

import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
import io.fevq.codec.kernel.Kernels;
import java.util.OptionalDouble;

/**
 * The user's choices that apply to each array.
 *
 * @param blockRows the rows in a block, or zero to let the encoder choose
 */
public record Settings(
        Effort effort, Transform transform, int blockRows, OptionalDouble missing, int threads, Kernels kernels) {}
