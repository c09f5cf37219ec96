package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Box;
import java.util.ArrayList;
import java.util.List;

/** One level of the wavelet: a corner of the volume, and its low halves. */
record Split(Volume corner, Volume low) {
    /** The levels of a volume, from the last to level 0. */
    static List<Split> all(Volume volume, int[] depths) {
        List<Split> splits = new ArrayList<>();
        Volume corner = volume;
        while (true) {
            int[] low = corner.extents();
            for (int axis = 0; axis < 3; axis++) {
                if (depths[axis] > splits.size() && low[axis] > 2) {
                    low[axis] = (low[axis] + 1) / 2;
                }
            }
            if (Volume.of(low).equals(corner)) {
                return splits;
            }
            splits.add(0, new Split(corner, Volume.of(low)));
            corner = Volume.of(low);
        }
    }

    boolean splits(int axis) {
        return low.extents()[axis] < corner.extents()[axis];
    }

    /** The parts of the corner that are high on some axis, in their order. */
    List<Box> bands(Volume volume) {
        List<Box> bands = new ArrayList<>();
        for (int number = 1; number < 8; number++) {
            int[] origin = new int[3];
            int[] extents = low.extents();
            for (int axis = 0; axis < 3; axis++) {
                if ((number & (4 >> axis)) != 0) {
                    origin[axis] = extents[axis];
                    extents[axis] = corner.extents()[axis] - extents[axis];
                }
            }
            if (Box.product(extents) > 0) {
                bands.add(new Box(volume.extents(), origin, extents));
            }
        }
        return bands;
    }

    /** Inverts this level in place. */
    void undo(double[] values, Volume volume) {
        int[] strides = {volume.rows() * volume.places(), volume.places(), 1};
        for (int axis = 2; axis >= 0; axis--) {
            if (splits(axis)) {
                int[] face = corner.extents();
                face[axis] = 1;
                for (int start : new Box(volume.extents(), new int[3], face).indices()) {
                    undoLine(values, start, strides[axis], corner.extents()[axis]);
                }
            }
        }
    }

    private static void undoLine(double[] values, int start, int stride, int length) {
        double gain = 1.149604398;
        double[] line = new double[length];
        for (int i = 0; i < length; i++) {
            line[i] = i % 2 == 0
                    ? values[start + i / 2 * stride] / gain
                    : values[start + ((length + 1) / 2 + i / 2) * stride] * gain;
        }
        unlift(line, 0, 0.4435068522);
        unlift(line, 1, 0.8829110762);
        unlift(line, 0, -0.05298011854);
        unlift(line, 1, -1.586134342);
        for (int i = 0; i < length; i++) {
            values[start + i * stride] = line[i];
        }
    }

    private static void unlift(double[] line, int first, double factor) {
        for (int i = first; i < line.length; i += 2) {
            line[i] -= factor * (line[i == 0 ? 1 : i - 1] + line[i == line.length - 1 ? i - 1 : i + 1]);
        }
    }
}
