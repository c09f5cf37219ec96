package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;

/**
 * The transform along one axis of a box. The axis is cut into tiles, the last perhaps shorter. Without lapping each tile gets a DCT-II. With it, values are first folded across each border, and all tiles but the last get a DCT-IV, which makes a modulated lapped transform that stays within the box.
 */
sealed interface Axis permits ShortAxis, LongAxis {
    /** Axes up to this long may have any tile, and longer ones a power of two. */
    int SHORT = 128;

    static Axis of(int extent, int tile, Lap lap, Kernels kernels) {
        return extent <= SHORT ? new ShortAxis(extent, tile, lap, kernels) : new LongAxis(extent, tile, lap, kernels);
    }

    /** Transforms the first axis of some values, which may be destroyed, and makes it the last. */
    void apply(float[] in, float[] out, int values, boolean inverse);

    /** An entry of the orthonormal DCT-IV, or else DCT-II, of a length. */
    static double basis(int length, boolean fourth, int frequency, int place) {
        double norm = Math.sqrt((fourth || frequency > 0 ? 2.0 : 1.0) / length);
        return norm * StrictMath.cos(Math.PI * (place + 0.5) * (frequency + (fourth ? 0.5 : 0)) / length);
    }
}
