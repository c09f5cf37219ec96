package io.fevq.codec.vector;

import io.fevq.codec.kernel.Kernels;

/** A vector's coefficients, as floats near one in size, and what they are to be multiplied by. */
public record Projection(float[] coefficients, double scale) {
    static Projection of(double[] values, Basis basis) {
        double peak = 0;
        for (double value : values) {
            peak = Math.abs(value) > peak ? Math.abs(value) : peak;
        }
        double scale = peak == 0 ? 1 : Math.scalb(1.0, Math.getExponent(peak));
        float[] coefficients = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            coefficients[i] = (float) (values[i] / scale);
        }
        basis.forward(coefficients);
        return new Projection(coefficients, scale);
    }

    double dot(float[] other, Kernels kernels) {
        return scale * kernels.dot(other, coefficients, 0, other.length);
    }
}
