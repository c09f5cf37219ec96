package io.fevq.codec.stream;

import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
import io.fevq.codec.kernel.Kernels;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * The user's choices that apply to each array.
 *
 * @param blockRows the rows in a block, or zero to let the encoder choose
 * @param even whether all blocks of an array take the same bytes
 * @param relativeAxis the axis whose slices are each judged by their own spread; a negative one counts from the last
 */
public record Settings(
        Effort effort,
        Transform transform,
        int blockRows,
        boolean even,
        OptionalInt relativeAxis,
        OptionalDouble missing,
        int threads,
        Kernels kernels) {
    /** With the encoder's own blocks, and no missing value. */
    public static Settings of(Effort effort, Transform transform, int threads, Kernels kernels) {
        return new Settings(effort, transform, 0, false, OptionalInt.empty(), OptionalDouble.empty(), threads, kernels);
    }
}
