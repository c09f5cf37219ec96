package io.fevq.codec.transform;

import io.fevq.codec.layout.BlockCursor;
import java.util.Arrays;

/** Continues a box's values smoothly through its masked cells, so that these add as little as may be to the spectrum. */
public final class Infill {
    private static final int SWEEPS = 12;
    private static final float OVER_RELAXATION = 1.5f;

    /** By axis, whether neighbours along it are alike. */
    private final boolean[] smooth;

    private final int[] strides;

    /** The masked cells, by their distance from the known ones. */
    private int[] cells = new int[0];

    /** For each cell, two bits an axis: whether it has a neighbour before it and after it. */
    private int[] sides = new int[0];

    private boolean[] queued = new boolean[0];
    private boolean[] known = new boolean[0];

    public Infill(boolean[] smooth) {
        this.smooth = smooth;
        strides = new int[2 * smooth.length];
    }

    public void fill(float[] data, BlockCursor box, boolean[] skip) {
        prepare(box);
        int count = 0;
        for (int cell = 0; cell < box.values(); cell++) {
            known[cell] = !skip[cell];
            queued[cell] = !skip[cell];
        }
        for (int cell = 0; cell < box.values(); cell++) {
            count = skip[cell] ? count : queueNeighbors(cell, count);
        }
        for (int i = 0; i < count; i++) {
            data[cells[i]] = meanOfKnown(data, cells[i]);
            known[cells[i]] = true;
            count = queueNeighbors(cells[i], count);
        }
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i = 0; i < count; i++) {
                data[cells[i]] += OVER_RELAXATION * (meanOfKnown(data, cells[i]) - data[cells[i]]);
            }
        }
    }

    private void prepare(BlockCursor box) {
        int values = box.values();
        if (cells.length < values) {
            cells = new int[values];
            sides = new int[values];
            queued = new boolean[values];
            known = new boolean[values];
        }
        Arrays.fill(sides, 0, values, 0);
        for (int axis = 0, stride = values; axis < smooth.length; axis++) {
            int slab = stride;
            stride /= box.extent(axis);
            strides[2 * axis] = -stride;
            strides[2 * axis + 1] = stride;
            for (int start = 0; smooth[axis] && start < values; start += slab) {
                for (int cell = start; cell < start + slab - stride; cell++) {
                    sides[cell] |= 2 << 2 * axis;
                    sides[cell + stride] |= 1 << 2 * axis;
                }
            }
        }
    }

    private int queueNeighbors(int cell, int count) {
        int end = count;
        for (int rest = sides[cell]; rest != 0; rest &= rest - 1) {
            int neighbor = cell + strides[Integer.numberOfTrailingZeros(rest)];
            if (!queued[neighbor]) {
                queued[neighbor] = true;
                cells[end++] = neighbor;
            }
        }
        return end;
    }

    private float meanOfKnown(float[] data, int cell) {
        float sum = 0;
        int count = 0;
        for (int rest = sides[cell]; rest != 0; rest &= rest - 1) {
            int neighbor = cell + strides[Integer.numberOfTrailingZeros(rest)];
            if (known[neighbor]) {
                sum += data[neighbor];
                count++;
            }
        }
        return sum / count;
    }
}
