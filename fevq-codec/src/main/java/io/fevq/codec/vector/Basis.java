package io.fevq.codec.vector;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.pca.Reflectors;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.transform.rotate.SingleRow;
import org.jspecify.annotations.Nullable;

/** A model's orthonormal transform, for one vector at a time and in place. For one thread. */
public final class Basis {
    private final @Nullable Reflectors directions;
    private final SingleRow rotation;
    private final Kernels kernels;
    private final float[] spare;
    private final float[] otherSpare;

    public Basis(TransformModel model, int width, Kernels kernels) {
        this.kernels = kernels;
        directions = model instanceof PcaModel pca ? pca.basis() : null;
        rotation = new SingleRow(model instanceof PcaModel pca ? pca.rows() : (RowModel) model, width, kernels);
        spare = Matrix.storage(width);
        otherSpare = Matrix.storage(width);
    }

    public void forward(float[] values) {
        turn(values, false);
        rotation.forward(values);
    }

    void inverse(float[] coefficients) {
        rotation.inverse(coefficients);
        turn(coefficients, true);
    }

    private void turn(float[] values, boolean inverse) {
        if (directions != null) {
            directions.apply(values, values.length / directions.width(), inverse, spare, otherSpare, kernels);
        }
    }

    /** The level of each coefficient. */
    public int[] levels() {
        return rotation.levels();
    }
}
