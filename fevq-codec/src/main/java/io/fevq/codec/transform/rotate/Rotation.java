package io.fevq.codec.transform.rotate;

import io.fevq.codec.kernel.Kernels;
import java.util.stream.IntStream;

/**
 * A fixed pseudo-random rotation of any length under 2,048: rounds of sign flips and Hadamard butterflies. One round would turn a spike into a flat sequence, so there are at least two. For one thread.
 *
 * <p>A full tile is the usual case, and its rounds only join values a multiple of 16 apart, which needs no shuffle on any vector unit. Between them each stretch of 64 values turns by its own number, so that the second round joins values from all 16 lanes. Other lengths take whole transforms, alternately of the first and the last power of two that fits.
 */
final class Rotation {
    private static final int TILE = Kernels.TILE;
    private static final int LANES = Kernels.LANES;
    private static final int STRETCH = TILE / LANES;
    private static final float[][] SIGNS = signs(4, 1);
    private static final float[][] FACTORS = signs(2, 0.125f);

    private static final Turn LEFT = Turn.of(true);
    private static final Turn RIGHT = Turn.of(false);

    private final Kernels kernels;
    private final float[] tile = new float[TILE + LANES];
    private final float[] halfway = new float[TILE];
    private final float[] turned = new float[TILE + LANES];

    /** The turn of every stretch, with the second round's factors. A piece that runs past its part is overwritten by the next. */
    private record Turn(int[] moves, float[] factors) {
        static Turn of(boolean left) {
            IntStream.Builder moves = IntStream.builder();
            float[] factors = new float[TILE + LANES];
            for (int at = 0; at < TILE; at += STRETCH) {
                int by = left ? at / STRETCH : STRETCH - at / STRETCH;
                for (int i = 0; i < STRETCH; i++) {
                    int source = at + (i + by) % STRETCH;
                    factors[at + i] = FACTORS[1][left ? at + i : source];
                    if ((i < STRETCH - by ? i : source - at) % LANES == 0) {
                        moves.add(source << 16 | at + i);
                    }
                }
            }
            return new Turn(moves.build().toArray(), factors);
        }
    }

    Rotation(Kernels kernels) {
        this.kernels = kernels;
    }

    private static float[][] signs(int rounds, float size) {
        float[][] signs = new float[rounds][TILE];
        long state = 0;
        for (float[] round : signs) {
            for (int i = 0; i < TILE; i++) {
                state = state * 6364136223846793005L + 1442695040888963407L;
                round[i] = state < 0 ? -size : size;
            }
        }
        return signs;
    }

    void forward(float[] data, int from, int length) {
        if (length == TILE) {
            kernels.scaleTile(data, from, tile, 0, FACTORS[0]);
            mix(tile, 0, tile, 0);
            kernels.move(tile, LEFT.moves, turned, LEFT.factors);
            mix(turned, 0, data, from);
            return;
        }
        int size = Integer.highestOneBit(length);
        float norm = (float) (1 / Math.sqrt(size));
        for (int round = 0; round < rounds(length); round++) {
            kernels.mix(data, from + round % 2 * (length - size), size, SIGNS[round], norm);
        }
    }

    void inverse(float[] data, int from, int length) {
        if (length == TILE) {
            mix(data, from, tile, 0);
            kernels.move(tile, RIGHT.moves, turned, RIGHT.factors);
            mix(turned, 0, tile, 0);
            kernels.scaleTile(tile, 0, data, from, FACTORS[0]);
            return;
        }
        int size = Integer.highestOneBit(length);
        float norm = (float) (1 / Math.sqrt(size));
        for (int round = rounds(length) - 1; round >= 0; round--) {
            kernels.unmix(data, from + round % 2 * (length - size), size, SIGNS[round], norm);
        }
    }

    /** The butterflies of strides 16 to 512, which undo themselves. */
    private void mix(float[] in, int from, float[] out, int to) {
        kernels.mixTile(in, from, halfway, 0);
        kernels.mixTile(halfway, 0, out, to);
    }

    private static int rounds(int length) {
        return length == 1 ? 0 : Integer.bitCount(length) == 1 ? 2 : 4;
    }
}
