package io.fevq.bench;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Seeded inputs. */
final class Inputs {
    private Inputs() {}

    static float[] gaussian(int count) {
        SplittableRandom random = new SplittableRandom(1);
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }

    /** Rows of length one whose principal deviations fall tenfold, along directions that are not the columns. */
    static float[] embeddings(int rows, int width, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] basis =
                new SplittableRandom(0).doubles(width * (long) width, -1, 1).toArray();
        float[] values = new float[rows * width];
        for (int at = 0; at < values.length; at += width) {
            double[] row = new double[width];
            for (int k = 0; k < width; k++) {
                double weight = random.nextGaussian() * Math.pow(0.1, (double) k / width);
                for (int i = 0; i < width; i++) {
                    row[i] += weight * basis[k * width + i];
                }
            }
            double norm =
                    Math.sqrt(Arrays.stream(row).map(value -> value * value).sum());
            for (int i = 0; i < width; i++) {
                values[at + i] = (float) (row[i] / norm);
            }
        }
        return values;
    }

    /** A cube of noise, smoothed along each axis. */
    static float[] field(int edge) {
        float[] values = gaussian(edge * edge * edge);
        for (int stride = 1; stride < values.length; stride *= edge) {
            for (int i = 0; i < values.length; i++) {
                values[i] += i / stride % edge == 0 ? 0 : 0.9f * values[i - stride];
            }
        }
        return values;
    }
}
