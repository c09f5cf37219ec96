package io.fevq.codec.vector;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.scheme.UnitRows;

/** A query in the space of the coefficients. The transform keeps lengths and angles, so a code is scored without undoing it. Immutable. */
public final class VectorQuery {
    private final Kernels kernels;

    /** The query and the center, transformed, each over its largest magnitude. */
    private final float[] query;

    private final float[] center;
    private final double queryScale;
    private final double centerScale;
    private final double queryEnergy;
    private final double centerEnergy;
    private final double centerProduct;

    /** How a score follows from the dot product and the two squared lengths. */
    public interface Formula {
        double of(double product, double queryEnergy, double vectorEnergy);
    }

    public VectorQuery(float[] values, VectorScheme model, VectorCoder coder, Kernels kernels) {
        this.kernels = kernels;
        query = values.clone();
        center = new float[query.length];
        double energy = 0;
        double product = 0;
        double own = 0;
        for (int i = 0; i < center.length; i++) {
            center[i] = (float) model.scheme().center().at(i);
            energy += (double) center[i] * center[i];
            product += (double) center[i] * query[i];
            own += (double) query[i] * query[i];
        }
        centerEnergy = energy;
        centerProduct = product;
        queryEnergy = own;
        queryScale = project(query, coder);
        centerScale = project(center, coder);
    }

    private double project(float[] values, VectorCoder coder) {
        double scale = Math.scalb(1.0, Math.getExponent(kernels.peak(values, 0, values.length)));
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (values[i] / scale);
        }
        coder.project(values);
        return scale;
    }

    public double score(VectorCoder coder, byte[] code, int at, Formula formula) {
        if (!coder.read(code, at)) {
            return coder.isZero ? formula.of(0, queryEnergy, 0) : formula.of(centerProduct, queryEnergy, centerEnergy);
        }
        float[] levels = coder.coefficients;
        double step = coder.step();
        double product = centerProduct + step * queryScale * kernels.dot(levels, query, 0, query.length);
        double energy = centerEnergy
                + step
                        * (2 * centerScale * kernels.dot(levels, center, 0, query.length)
                                + step * kernels.energy(levels, 0, query.length));
        double factor = coder.isUnit ? UnitRows.factor(energy) : 1;
        return formula.of(product * factor, queryEnergy, energy * factor * factor);
    }
}
