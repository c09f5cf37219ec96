package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import java.util.Arrays;

/** The separable transform of the boxes of one size. A coefficient takes the place of the value that is its frequency into its tile. */
final class BoxTransform {
    private final Tiling tiling;
    private final int[] extents;
    private final int values;
    private final Axis[] axes;

    BoxTransform(Tiling tiling, BlockCursor box, Kernels kernels) {
        this.tiling = tiling;
        values = box.values();
        extents = new int[tiling.tiles().length];
        Arrays.setAll(extents, box::extent);
        axes = new Axis[extents.length];
        Arrays.setAll(axes, axis -> Axis.of(extents[axis], tiling.tiles()[axis], tiling.lap(), kernels));
    }

    boolean fits(BlockCursor box) {
        for (int axis = 0; axis < extents.length; axis++) {
            if (extents[axis] != box.extent(axis)) {
                return false;
            }
        }
        return true;
    }

    /** Transforms values that are in the first of two {@link Matrix#storage} arrays, and returns the one that holds the result. */
    float[] apply(float[] first, float[] second, boolean inverse) {
        if (tiling.quadrature() && extents[1] == 2 && extents[0] % tiling.tiles()[0] == 0) {
            return inverse ? fromQuadrature(first, second) : toQuadrature(first, second);
        }
        float[] in = first;
        float[] out = second;
        for (Axis axis : axes) {
            axis.apply(in, out, values, inverse);
            float[] done = out;
            out = in;
            in = done;
        }
        return in;
    }

    /** The cosine transform of a reversed signal is its sine transform, and the sum and difference of the two parts' transforms are then the two sides of the spectrum. */
    private float[] toQuadrature(float[] first, float[] second) {
        reverse(first, 1, 2, 1);
        axes[0].apply(first, second, values, false);
        reverse(second, extents[0], 1, tiling.tiles()[0]);
        axes[1].apply(second, first, values, false);
        return first;
    }

    private float[] fromQuadrature(float[] first, float[] second) {
        float half = (float) Math.sqrt(0.5);
        for (int i = 0; i < values; i += 2) {
            second[i] = (first[i] + first[i + 1]) * half;
            second[i + 1] = (first[i] - first[i + 1]) * half;
        }
        reverse(second, 1, 2, tiling.tiles()[0]);
        axes[0].apply(second, first, values, true);
        reverse(first, extents[0], 1, 1);
        for (int i = 0; i < extents[0]; i++) {
            second[2 * i] = first[i];
            second[2 * i + 1] = first[extents[0] + i];
        }
        return second;
    }

    /** Reverses the order of the pieces of one line, and negates the values at odd places in each. */
    private void reverse(float[] data, int from, int step, int piece) {
        for (int low = 0, high = extents[0] - piece; low <= high; low += piece, high -= piece) {
            for (int k = 0; k < piece; k++) {
                float sign = 1 - 2 * (k & 1);
                float kept = data[from + (low + k) * step];
                data[from + (low + k) * step] = sign * data[from + (high + k) * step];
                data[from + (high + k) * step] = sign * kept;
            }
        }
    }

    int tiles() {
        int count = 1;
        for (int axis = 0; axis < extents.length; axis++) {
            count *= tilesOn(axis);
        }
        return count;
    }

    private int tilesOn(int axis) {
        return (extents[axis] + tiling.tiles()[axis] - 1) / tiling.tiles()[axis];
    }

    /** Writes where each position's coefficient lies for one tile, the tiles counted with the last axis fastest. A short tile spreads its frequencies over the positions and leaves -1 at the others. */
    void locate(int tile, int[] places) {
        int filled = 1;
        places[0] = 0;
        int stride = values;
        int below = tiles();
        for (int axis = 0; axis < extents.length; axis++) {
            int full = tiling.tiles()[axis];
            stride /= extents[axis];
            below /= tilesOn(axis);
            int start = tile / below % tilesOn(axis) * full;
            int length = Math.min(full, extents[axis] - start);
            for (int position = full - 1; position >= 0; position--) {
                int frequency = (position * length + full - 1) / full;
                boolean present = frequency < length && frequency * full / length == position;
                for (int i = 0; i < filled; i++) {
                    places[position * filled + i] =
                            present && places[i] >= 0 ? places[i] + (start + frequency) * stride : -1;
                }
            }
            filled *= full;
        }
    }
}
