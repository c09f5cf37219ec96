package io.fevq.codec.cosine;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;

/** An axis transformed by its matrix. */
final class ShortAxis implements Axis {
    private final int extent;
    private final Matrix forward;
    private final Matrix backward;
    private final Kernels kernels;

    ShortAxis(int extent, int tile, Lap lap, Kernels kernels) {
        this.extent = extent;
        this.kernels = kernels;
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
        kernels.multiply(in, 1, values / extent, values / extent, inverse ? backward : forward, out);
    }
}
