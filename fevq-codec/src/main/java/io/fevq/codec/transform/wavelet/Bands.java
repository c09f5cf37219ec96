package io.fevq.codec.transform.wavelet;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Volume;
import java.util.Arrays;

/** Takes a volume to its wavelet bands, packed one after another from the coarsest, and back. For one thread. */
final class Bands {
    /** A box of coefficients. Those of one {@code level} halve the same {@code corner}, which is that level's low band when it is joined. */
    static final class Band {
        final int[] origin = new int[3];
        final int[] extents = new int[3];

        /** From zero for the finest bands; the low band comes after the coarsest. */
        int level;

        int start;

        int values() {
            return extents[0] * extents[1] * extents[2];
        }
    }

    final Band[] bands = new Band[7 * WaveletModel.MAX_DEPTH + 1];

    /** By level, the extents that it splits, and after the last those of the low band. */
    final int[][] corners = new int[WaveletModel.MAX_DEPTH + 1][3];

    int count;
    int levels;

    private final int[] depths;
    private final Volume volume;
    private final Lifting lifting;

    Bands(int[] depths, Volume volume, Kernels kernels, int capacity) {
        this.depths = depths;
        this.volume = volume;
        lifting = new Lifting(kernels, capacity);
        Arrays.setAll(bands, i -> new Band());
    }

    /** Lays the bands out for the volume's present extents. */
    void arrange() {
        corners[0][0] = volume.planes();
        corners[0][1] = volume.rows();
        corners[0][2] = volume.width();
        for (levels = 0; levels < WaveletModel.MAX_DEPTH && splitAxes(levels) != 0; levels++) {
            for (int axis = 0; axis < 3; axis++) {
                int length = corners[levels][axis];
                corners[levels + 1][axis] = splits(levels, axis) ? (length + 1) / 2 : length;
            }
        }
        count = 0;
        add(levels, 0);
        for (int level = levels - 1; level >= 0; level--) {
            for (int highs = 1; highs < 8; highs++) {
                if ((highs & ~splitAxes(level)) == 0) {
                    add(level, highs);
                }
            }
        }
    }

    boolean splits(int level, int axis) {
        return level < depths[axis] && corners[level][axis] > 2;
    }

    /** A bit for each axis that a level splits, the last axis lowest. */
    private int splitAxes(int level) {
        return (splits(level, 0) ? 4 : 0) | (splits(level, 1) ? 2 : 0) | (splits(level, 2) ? 1 : 0);
    }

    private void add(int level, int highs) {
        Band band = bands[count];
        band.level = level;
        band.start = count == 0 ? 0 : bands[count - 1].start + bands[count - 1].values();
        for (int axis = 0; axis < 3; axis++) {
            int low = corners[Math.min(level + 1, levels)][axis];
            boolean high = (highs >> 2 - axis & 1) == 1;
            band.origin[axis] = high ? low : 0;
            band.extents[axis] = high ? corners[level][axis] - low : low;
        }
        count++;
    }

    /** Destroys the values. */
    void forward(float[] values, float[] packed) {
        for (int level = 0; level < levels; level++) {
            for (int axis = 0; axis < 3; axis++) {
                if (splits(level, axis)) {
                    lifting.apply(values, volume, corners[level], axis, false);
                }
            }
        }
        pack(values, packed, false);
    }

    void inverse(float[] packed, float[] values) {
        pack(values, packed, true);
        for (int level = levels - 1; level >= 0; level--) {
            for (int axis = 2; axis >= 0; axis--) {
                if (splits(level, axis)) {
                    lifting.apply(values, volume, corners[level], axis, true);
                }
            }
        }
    }

    private void pack(float[] values, float[] packed, boolean back) {
        for (int index = 0; index < count; index++) {
            Band band = bands[index];
            int width = band.extents[2];
            for (int line = 0; line < band.extents[0] * band.extents[1]; line++) {
                int row = (band.origin[0] + line / band.extents[1]) * volume.rows()
                        + band.origin[1]
                        + line % band.extents[1];
                int at = row * volume.width() + band.origin[2];
                if (back) {
                    System.arraycopy(packed, band.start + line * width, values, at, width);
                } else {
                    System.arraycopy(values, at, packed, band.start + line * width, width);
                }
            }
        }
    }
}
