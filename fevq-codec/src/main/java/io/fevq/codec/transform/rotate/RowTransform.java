package io.fevq.codec.transform.rotate;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.BlockTransform;
import org.jspecify.annotations.Nullable;

/** Gathers a block's unmasked values by column group, cuts each group into tiles, and rotates each tile. */
final class RowTransform implements BlockTransform {
    private final Columns columns;
    private final boolean rotates;
    private final Kernels kernels;
    private final Rotation rotation;
    private final int capacity;
    private final int[] groupSizes;
    private final LevelShifts shifts = new LevelShifts();
    private float[] spare = new float[0];

    RowTransform(RowModel model, Kernels kernels, int capacity) {
        columns = model.columns();
        rotates = model.kind() != Transform.NONE;
        this.kernels = kernels;
        rotation = new Rotation(kernels);
        this.capacity = capacity;
        groupSizes = new int[columns.groups()];
    }

    @Override
    public void forward(float[] data, BlockCursor box, boolean @Nullable [] skip, int bits, Runs runs, BitWriter side) {
        forward(data, box, skip, runs);
        if (rotates) {
            shifts.choose(runs, bits, side);
        }
    }

    /** Leaves the runs at the levels that the model gives them. */
    void forward(float[] data, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
        countGroups(box.values(), skip);
        if (skip != null || columns.groups() > 1) {
            gather(copyOf(data, box.values()), data, box.values(), skip);
        }
        cut(runs, data);
    }

    @Override
    public void readSide(BitReader side, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
        countGroups(box.values(), skip);
        cut(runs, null);
        if (rotates) {
            LevelShifts.read(side, runs);
        }
    }

    @Override
    public void inverse(float[] data, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
        for (int run = 0; rotates && run < runs.count(); run++) {
            rotation.inverse(data, runs.start(run), runs.length(run));
        }
        if (skip != null || columns.groups() > 1) {
            scatter(copyOf(data, runs.values()), data, box.values(), skip);
        }
    }

    private float[] copyOf(float[] data, int count) {
        if (spare.length == 0) {
            spare = new float[capacity];
        }
        System.arraycopy(data, 0, spare, 0, count);
        return spare;
    }

    private void countGroups(int values, boolean @Nullable [] skip) {
        int width = columns.width();
        for (int group = 0; group < groupSizes.length; group++) {
            int size = values / width * (columns.starts[group + 1] - columns.starts[group]);
            for (int k = columns.starts[group]; skip != null && k < columns.starts[group + 1]; k++) {
                for (int at = columns.order[k]; at < values; at += width) {
                    size -= skip[at] ? 1 : 0;
                }
            }
            groupSizes[group] = size;
        }
    }

    /** Makes the runs; given the data, it also rotates and measures them. A group's last tile takes the remainder. */
    private void cut(Runs runs, float @Nullable [] data) {
        runs.clear();
        for (int group = 0; group < groupSizes.length; group++) {
            for (int left = groupSizes[group]; left > 0; ) {
                int length = rotates && left >= 2 * Kernels.TILE ? Kernels.TILE : left;
                if (data != null && rotates) {
                    rotation.forward(data, runs.values(), length);
                }
                runs.add(length, columns.level(group), data == null ? 0 : kernels.energy(data, runs.values(), length));
                left -= length;
            }
        }
    }

    private void gather(float[] values, float[] grouped, int count, boolean @Nullable [] skip) {
        int[] order = columns.order;
        int next = 0;
        for (int group = 0; group < groupSizes.length; group++) {
            int from = columns.starts[group];
            int to = columns.starts[group + 1];
            for (int row = 0; row < count; row += order.length) {
                for (int k = from; k < to; k++) {
                    if (skip == null || !skip[row + order[k]]) {
                        grouped[next++] = values[row + order[k]];
                    }
                }
            }
        }
    }

    private void scatter(float[] grouped, float[] values, int count, boolean @Nullable [] skip) {
        int[] order = columns.order;
        int next = 0;
        for (int group = 0; group < groupSizes.length; group++) {
            int from = columns.starts[group];
            int to = columns.starts[group + 1];
            for (int row = 0; row < count; row += order.length) {
                for (int k = from; k < to; k++) {
                    values[row + order[k]] = skip != null && skip[row + order[k]] ? 0 : grouped[next++];
                }
            }
        }
    }
}
