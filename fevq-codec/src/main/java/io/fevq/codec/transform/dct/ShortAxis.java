package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;

/** An axis transformed by its matrix. */
final class ShortAxis implements Axis {
    /** Lines are copied out this many at a time, since a stride that is a power of two would thrash the cache. */
    private static final int STRIP = 80;

    private final float[] strip;
    private final float[] product;
    private final int extent;
    private final Matrix forward;
    private final Matrix backward;
    private final Kernels kernels;

    ShortAxis(int extent, int tile, Lap lap, Kernels kernels) {
        this.extent = extent;
        this.kernels = kernels;
        strip = new float[STRIP * extent];
        product = Matrix.storage(strip.length);
        double[][] bases = new double[extent][extent];
        for (int start = 0; start < extent; start += tile) {
            int length = Math.min(tile, extent - start);
            for (int k = 0; k < length; k++) {
                for (int place = 0; place < length; place++) {
                    bases[start + k][start + place] =
                            Axis.basis(length, lap != Lap.NONE && start + tile < extent, k, place);
                }
            }
        }
        for (int border = tile; border < extent; border += tile) {
            int reach = lap.reach(tile, extent - border);
            for (int distance = 0; distance < reach; distance++) {
                double cosine = StrictMath.cos(lap.angle(distance, reach));
                double sine = StrictMath.sin(lap.angle(distance, reach));
                for (double[] basis : bases) {
                    double left = basis[border - 1 - distance];
                    double right = basis[border + distance];
                    basis[border - 1 - distance] = cosine * left + sine * right;
                    basis[border + distance] = cosine * right - sine * left;
                }
            }
        }
        forward = Matrix.of(bases, true);
        backward = Matrix.of(bases, false);
    }

    @Override
    public void apply(float[] in, float[] out, int values, boolean inverse) {
        int lines = values / extent;
        for (int first = 0; first < lines; first += STRIP) {
            int count = Math.min(STRIP, lines - first);
            for (int place = 0; place < extent; place++) {
                System.arraycopy(in, place * lines + first, strip, place * STRIP, count);
            }
            kernels.multiply(strip, 1, STRIP, count, inverse ? backward : forward, product);
            System.arraycopy(product, 0, out, first * extent, count * extent);
        }
    }
}
