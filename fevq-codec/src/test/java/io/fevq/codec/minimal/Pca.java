package io.fevq.codec.minimal;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** The transform {@code pca}. */
final class Pca implements LayerTransform {
    private final Set<Feature> met;
    private final int width;
    private final double[][] reflectors;
    private final Rotate rotate;

    Pca(Bits in, Set<Feature> met) {
        this.met = met;
        width = in.u() + 1;
        reflectors = new double[in.u()][width];
        for (int j = 0; j < reflectors.length; j++) {
            double scale = Math.pow(2, -in.u() / 2.0);
            long[] entries = in.rice(width - 1 - j);
            reflectors[j][j] = 1;
            for (int i = 0; i < entries.length; i++) {
                reflectors[j][j + 1 + i] = entries[i] * scale;
            }
        }
        rotate = Rotate.read(in, met);
    }

    @Override
    public double[] readLayer(Bits in, Coefficients coefficients, int[] extents, boolean[] masked) {
        boolean[] maskedRows = new boolean[masked.length];
        for (int row = 0; row < masked.length; row += width) {
            if (IntStream.range(row, row + width).allMatch(i -> masked[i])) {
                met.add(Feature.PCA_MASKED_ROW);
                Arrays.fill(maskedRows, row, row + width, true);
            }
        }
        return unreflect(rotate.readLayer(in, coefficients, extents, maskedRows));
    }

    double[] invert(double[] coefficients) {
        return unreflect(rotate.invert(coefficients));
    }

    private double[] unreflect(double[] values) {
        for (int j = reflectors.length - 1; j >= 0; j--) {
            met.add(Feature.PCA);
            for (int row = 0; row < values.length; row += width) {
                reflect(values, row, reflectors[j]);
            }
        }
        return values;
    }

    private static void reflect(double[] values, int row, double[] v) {
        double dot = 0;
        double squared = 0;
        for (int i = 0; i < v.length; i++) {
            dot += v[i] * values[row + i];
            squared += v[i] * v[i];
        }
        for (int i = 0; i < v.length; i++) {
            values[row + i] -= 2 * v[i] * dot / squared;
        }
    }
}
