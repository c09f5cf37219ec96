package io.fevq.codec.transform.rotate;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Runs;
import java.util.Arrays;

/** The transform of a {@link RowModel} for one whole row at a time, without side information. For one thread. */
public final class SingleRow {
    private final RowTransform transform;
    private final BlockCursor box;
    private final Runs runs = new Runs();

    public SingleRow(RowModel model, int width, Kernels kernels) {
        transform = new RowTransform(model, kernels, width);
        box = new BlockCursor(Layout.runs(width, width));
        box.moveTo(0);
        forward(new float[width]);
    }

    public void forward(float[] row) {
        transform.forward(row, box, null, runs);
    }

    public void inverse(float[] row) {
        transform.inverse(row, box, null, runs);
    }

    /** The level of each coefficient. They never rise. */
    public int[] levels() {
        int[] levels = new int[runs.values()];
        for (int run = 0; run < runs.count(); run++) {
            Arrays.fill(levels, runs.start(run), runs.start(run + 1), runs.level(run));
        }
        return levels;
    }
}
