package io.fevq.codec.minimal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The arithmetic of {@code dct}: turns a box's frequencies back into values. */
record Cosines(int[] tile, int window, boolean quadrature, Set<Feature> met) {
    void invert(double[] values, int[] extents) {
        boolean mirror = quadrature && extents[0] % tile[0] == 0;
        if (quadrature) {
            met.add(mirror ? Feature.QUADRATURE : Feature.QUADRATURE_SKIPPED);
        }
        for (int axis = extents.length - 1; axis >= 0; axis--) {
            int stride = Box.product(Arrays.copyOfRange(extents, axis + 1, extents.length));
            for (int start = 0; start < values.length; start++) {
                if (start / stride % extents[axis] == 0) {
                    double[] line = new double[extents[axis]];
                    for (int i = 0; i < line.length; i++) {
                        line[i] = values[start + i * stride];
                    }
                    line = mirror && axis == 0 && start == 1 ? invertMirrored(line) : invertLine(line, tile[axis]);
                    for (int i = 0; i < line.length; i++) {
                        values[start + i * stride] = line[i];
                    }
                }
            }
        }
    }

    private double[] invertMirrored(double[] line) {
        int t = tile[0];
        double[] frequencies = new double[line.length];
        for (int i = 0; i < line.length; i++) {
            int k = i % t;
            frequencies[line.length - t - (i - k) + k] = k % 2 == 0 ? line[i] : -line[i];
        }
        double[] reversed = invertLine(frequencies, t);
        double[] values = new double[line.length];
        for (int i = 0; i < line.length; i++) {
            values[i] = reversed[line.length - 1 - i];
        }
        return values;
    }

    private double[] invertLine(double[] frequencies, int t) {
        double[] x = new double[frequencies.length];
        for (int start = 0; start < x.length; start += t) {
            int length = Math.min(t, x.length - start);
            boolean shifted = window != 0 && start + length < x.length;
            for (int k = 0; k < length; k++) {
                double amplitude = frequencies[start + k] * Math.sqrt((k == 0 && !shifted ? 1.0 : 2.0) / length);
                double frequency = shifted ? k + 0.5 : k;
                for (int i = 0; i < length; i++) {
                    x[start + i] += amplitude * Math.cos(Math.PI * (i + 0.5) * frequency / length);
                }
            }
        }
        for (int border = t; border < x.length; border += t) {
            met.add(List.of(Feature.NO_WINDOW, Feature.SINE_WINDOW, Feature.SMOOTH_WINDOW)
                    .get(window));
            if (window != 0) {
                unfold(x, border, Math.min(t / 2, x.length - border));
            }
        }
        return x;
    }

    private void unfold(double[] x, int border, int reach) {
        for (int d = 0; d < reach; d++) {
            double p = (d + 0.5) / reach;
            double angle = (1 - (window == 2 ? Math.sin(p * Math.PI / 2) : p)) * Math.PI / 4;
            double a = x[border - 1 - d];
            double b = x[border + d];
            x[border - 1 - d] = a * Math.cos(angle) + b * Math.sin(angle);
            x[border + d] = b * Math.cos(angle) - a * Math.sin(angle);
        }
    }
}
