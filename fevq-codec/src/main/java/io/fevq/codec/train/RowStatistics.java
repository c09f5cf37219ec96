package io.fevq.codec.train;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.stream.BlockSampler;
import io.fevq.codec.transform.pca.Reflectors;
import io.fevq.codec.values.Center;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Second moments of an array's rows about a center, from chunks of rows all over it. They are in units of the array's variance. */
final class RowStatistics {
    private static final int CHUNK_VALUES = 1 << 16;

    /** A row counts as no more than this many times as loud as the sample. */
    private static final double LOUDEST = 16;

    private final ArrayProfile profile;
    private final BlockSampler sampler;
    private final Kernels kernels;
    private final int width;
    private final int chunkRows;

    /** Adds up something about a chunk of rows. */
    private interface Measure {
        void measure(float[] rows, int count, float[] result);
    }

    RowStatistics(ArrayProfile profile, Center center) throws IOException {
        this.profile = profile;
        kernels = profile.settings.kernels();
        width = profile.sample.width();
        chunkRows = Math.max(64, CHUNK_VALUES / width);
        sampler = profile.sampler(Layout.runs(profile.info.values(), (long) chunkRows * width), center);
    }

    /** The means of the products of each two columns, by rows. */
    double[] covariance(long rows) throws IOException {
        return mean(
                rows,
                width * width,
                () -> (data, count, result) ->
                        kernels.multiply(data, 1, width, width, Matrix.over(data, count, width), result));
    }

    /** The covariance times each of some vectors, one after another, without forming it. */
    double[] covarianceTimes(double[][] vectors, long rows) throws IOException {
        Matrix columns = Matrix.of(vectors, true);
        return mean(rows, vectors.length * width, () -> {
            float[] products = Matrix.storage(chunkRows * vectors.length);
            return (data, count, result) -> {
                kernels.multiply(data, width, 1, count, columns, products);
                kernels.multiply(products, 1, vectors.length, vectors.length, Matrix.over(data, count, width), result);
            };
        });
    }

    /** The mean square of each coordinate in a basis. */
    double[] variances(Reflectors basis, long rows) throws IOException {
        return mean(rows, width, () -> {
            float[] spare = Matrix.storage(chunkRows * width);
            float[] otherSpare = Matrix.storage(chunkRows * width);
            return (data, count, result) -> {
                basis.apply(data, count, false, spare, otherSpare, kernels);
                Arrays.fill(result, 0);
                for (int row = 0; row < count * width; row += width) {
                    for (int column = 0; column < width; column++) {
                        result[column] += data[row + column] * data[row + column];
                    }
                }
            };
        });
    }

    private double[] mean(long rows, int size, Supplier<Measure> measures) throws IOException {
        double[] sums = new double[size];
        long[] seen = {0};
        sampler.visit(
                (rows + chunkRows - 1) / chunkRows,
                profile.settings.threads(),
                4L * size,
                () -> new BlockSampler.Learner() {
                    private final Measure measure = measures.get();
                    private final float[] result = Matrix.storage(size);

                    private int count;

                    @Override
                    public void study(float[] values, int exponent, BlockCursor box, boolean @Nullable [] skip) {
                        count = box.values() / width;
                        double scale = Math.scalb(
                                1 / Math.max(profile.moments.variance, 0x1p-200),
                                2 * (exponent - profile.sample.exponent()));
                        for (int row = 0; row < box.values(); row += width) {
                            double energy = Math.max(kernels.energy(values, row, width), Float.MIN_NORMAL);
                            kernels.affine(
                                    values,
                                    row,
                                    values,
                                    row,
                                    width,
                                    (float) Math.sqrt(Math.min(scale, LOUDEST * width / energy)),
                                    0);
                        }
                        measure.measure(values, count, result);
                    }

                    @Override
                    public void report() {
                        for (int i = 0; i < size; i++) {
                            sums[i] += result[i];
                        }
                        seen[0] += count;
                    }
                });
        for (int i = 0; i < size; i++) {
            sums[i] /= (double) Math.max(1, seen[0]);
        }
        return sums;
    }
}
