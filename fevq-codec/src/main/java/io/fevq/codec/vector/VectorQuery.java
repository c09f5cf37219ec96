package io.fevq.codec.vector;

import io.fevq.codec.Similarity;
import io.fevq.codec.prefix.Head;
import io.fevq.codec.scheme.UnitRows;
import io.fevq.codec.transform.pca.Reflectors;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A query in the space of the coefficients. The transform keeps lengths and angles, so a code is scored without undoing
 * it. The query is split into a multiple of the center and a part across it, so that floats suffice however far the
 * vectors lie from the origin. Thread-safe.
 */
public final class VectorQuery {
    private final Coders coders;
    private final Similarity similarity;
    private final double[] across;
    private final double along;
    private final double energy;
    private final double centerProduct;
    private final AtomicReferenceArray<@Nullable Projection> projections = new AtomicReferenceArray<>(2);

    /** The query is the model's width of finite values from an offset. */
    public VectorQuery(Coders coders, float[] values, int offset, Similarity similarity) {
        this.coders = coders;
        this.similarity = similarity;
        double[] center = coders.center();
        across = new double[center.length];
        for (int i = 0; i < across.length; i++) {
            across[i] = values[offset + i];
        }
        energy = Reflectors.dot(across, across, 0);
        centerProduct = Reflectors.dot(across, center, 0);
        along = coders.centerEnergy() > 0 ? centerProduct / coders.centerEnergy() : 0;
        Reflectors.subtract(across, along, center, 0);
    }

    public Similarity similarity() {
        return similarity;
    }

    /** The squared length. */
    public double energy() {
        return energy;
    }

    public double centerProduct() {
        return centerProduct;
    }

    /** The multiple of the center that is nearest the query. */
    public double along() {
        return along;
    }

    /** The rest of the query, in the basis of a profile. */
    public Projection across(int profile) {
        return coders.projected(across, profile, projections);
    }

    /** How near the decoded vector is; see {@link #closeness(Similarity, double, double, double)}. */
    public double closeness(byte[] code, int at) {
        try (Coders.Loan loan = coders.borrow()) {
            VectorCoder coder = loan.coder;
            coder.read(code, at);
            Head head = coder.head;
            double product = head.centered ? centerProduct : 0;
            double length = head.centered ? coders.centerEnergy() : 0;
            if (head.profile != Head.NONE) {
                double step = Math.scalb(coder.step.mantissa(), coder.step.exponent());
                float[] points = coder.coefficients;
                double withCenter = step * coders.center(head.profile).dot(points, coder.kernels);
                product += step * across(head.profile).dot(points, coder.kernels) + along * withCenter;
                length += step * step * coder.kernels.energy(points, 0, points.length)
                        + (head.centered ? 2 * withCenter : 0);
            }
            double factor = head.unit ? UnitRows.factor(length) : 1;
            return closeness(similarity, product * factor, energy, length * factor * factor);
        }
    }

    /** The dot product, the cosine, or minus the squared distance: larger is always nearer. */
    public static double closeness(Similarity similarity, double product, double queryEnergy, double vectorEnergy) {
        if (similarity == Similarity.COSINE) {
            return queryEnergy * vectorEnergy > 0 ? product / Math.sqrt(queryEnergy * vectorEnergy) : 0;
        }
        return similarity == Similarity.DOT_PRODUCT ? product : 2 * product - queryEnergy - vectorEnergy;
    }

    /** The score that users see for a closeness. */
    public static double score(Similarity similarity, double closeness) {
        return similarity == Similarity.EUCLIDEAN ? Math.sqrt(Math.max(0, -closeness)) : closeness;
    }
}
