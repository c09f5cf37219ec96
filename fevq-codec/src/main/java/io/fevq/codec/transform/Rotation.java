package io.fevq.codec.transform;

import io.fevq.codec.kernel.Kernels;

/**
 * A fixed pseudo-random rotation of any length under 2,048: rounds of sign flips and Hadamard butterflies. One round
 * would turn a spike into a flat sequence, so there are two. Other lengths than powers of two take four, alternately
 * on the first and the last power of two that fits.
 */
final class Rotation {
    static final int TILE = 1024;

    private static final float[][] SIGNS = signs();

    private Rotation() {}

    private static float[][] signs() {
        float[][] signs = new float[4][TILE];
        long state = 0;
        for (float[] round : signs) {
            for (int i = 0; i < TILE; i++) {
                state = state * 6364136223846793005L + 1442695040888963407L;
                round[i] = state < 0 ? -1 : 1;
            }
        }
        return signs;
    }

    static void forward(float[] data, int from, int length, Kernels kernels) {
        int size = Integer.highestOneBit(length);
        float norm = (float) (1 / Math.sqrt(size));
        for (int round = 0; round < rounds(length); round++) {
            kernels.mix(data, from + round % 2 * (length - size), size, SIGNS[round], norm);
        }
    }

    static void inverse(float[] data, int from, int length, Kernels kernels) {
        int size = Integer.highestOneBit(length);
        float norm = (float) (1 / Math.sqrt(size));
        for (int round = rounds(length) - 1; round >= 0; round--) {
            kernels.unmix(data, from + round % 2 * (length - size), size, SIGNS[round], norm);
        }
    }

    private static int rounds(int length) {
        return length == 1 ? 0 : Integer.bitCount(length) == 1 ? 2 : 4;
    }
}
