package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.transform.Infill;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the blocks of one array to their coefficients and back. For one thread. */
final class Spectra {
    private final Tiling tiling;
    private final Kernels kernels;
    private final List<BoxTransform> sizes = new ArrayList<>();
    private final float[] first;
    private final float[] second;
    private final Infill infill;

    Spectra(Tiling tiling, Kernels kernels, int capacity) {
        this.tiling = tiling;
        this.kernels = kernels;
        first = Matrix.storage(capacity);
        second = Matrix.storage(capacity);
        boolean[] smooth = new boolean[tiling.tiles().length];
        for (int axis = 0; axis < smooth.length; axis++) {
            smooth[axis] = tiling.tiles()[axis] > 1;
        }
        infill = new Infill(smooth);
    }

    /** Numbers the sizes of box as they are first met. Only those at the array's ends differ. */
    int sizeOf(BlockCursor box) {
        for (int size = 0; size < sizes.size(); size++) {
            if (sizes.get(size).fits(box)) {
                return size;
            }
        }
        sizes.add(new BoxTransform(tiling, box, kernels));
        return sizes.size() - 1;
    }

    BoxTransform transform(BlockCursor box) {
        return sizes.get(sizeOf(box));
    }

    /** Returns the coefficients in a reused array. */
    float[] forward(float[] data, BlockCursor box, boolean @Nullable [] skip) {
        System.arraycopy(data, 0, first, 0, box.values());
        if (skip != null) {
            infill.fill(first, box, skip);
        }
        return transform(box).apply(first, second, false);
    }

    /** Where to put coefficients for {@link #inverse}. */
    float[] coefficients() {
        return first;
    }

    void inverse(float[] data, BlockCursor box) {
        System.arraycopy(transform(box).apply(first, second, true), 0, data, 0, box.values());
    }
}
