package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Learns the usual spectrum of a tile from blocks, as the bits that an ideal coder would spend on each position. For one thread. */
public final class GradeTrainer {
    private static final int BINS = 256;

    /** The variance of the base-2 logarithm of a squared Gaussian. */
    private static final double LOG_VARIANCE = 10.3;

    private static final int LONGEST_SPAN = 64;

    private final Spectra spectra;
    private final double bits;
    private final int[] places;
    private final double[] sums;
    private final double[] weights;
    private final int[] histogram = new int[BINS];
    private int tiles;

    public GradeTrainer(Tiling tiling, double bits, Kernels kernels, int capacity) {
        spectra = new Spectra(tiling, kernels, capacity);
        this.bits = bits;
        places = new int[tiling.positions()];
        sums = new double[places.length];
        weights = new double[places.length];
    }

    /** Takes in a block of centered values. */
    public void add(float[] data, BlockCursor box, boolean @Nullable [] skip) {
        float[] coefficients = spectra.forward(data, box, skip);
        float floor = floor(coefficients, box.values());
        BoxTransform transform = spectra.transform(box);
        for (int tile = 0; tile < transform.tiles(); tile++, tiles++) {
            transform.locate(tile, places);
            for (int position = 0; position < places.length; position++) {
                if (places[position] >= 0) {
                    float value = coefficients[places[position]];
                    sums[position] += roughLog(floor + value * value) - roughLog(floor);
                    weights[position]++;
                }
            }
        }
    }

    private static double roughLog(float number) {
        return Float.floatToRawIntBits(number) * 0x1p-23;
    }

    /** A quarter of the square under which a coefficient of this block gets no bits. */
    private float floor(float[] coefficients, int count) {
        Arrays.fill(histogram, 0);
        for (int i = 0; i < count; i++) {
            histogram[Float.floatToRawIntBits(coefficients[i] * coefficients[i]) >>> 23]++;
        }
        int bin = BINS - 1;
        for (double spent = 0, above = 0; bin > 1 && spent < 2 * bits * count; bin--) {
            above += histogram[bin];
            spent += above;
        }
        return Float.intBitsToFloat(Math.max(1, bin - 2) << 23);
    }

    /** The grades, joined into spans where that saves more bits in the model than it costs an array of so many tiles. */
    public int[] grades(double arrayTiles) {
        double[] ideals = new double[places.length];
        for (int position = 0; position < ideals.length; position++) {
            ideals[position] = weights[position] > 0
                    ? 2 * sums[position] / weights[position]
                    : position > 0 ? ideals[position - 1] : 0;
        }
        // A grade that is off by one costs about 0.043 bits a coefficient, and a span some six bits, or else the noise
        // it would fit.
        double penalty = 6 / (0.043 * arrayTiles) + 2 * 4 * LOG_VARIANCE / Math.max(1, tiles);
        double[] least = new double[ideals.length + 1];
        int[] starts = new int[ideals.length + 1];
        int[] chosen = new int[ideals.length + 1];
        for (int end = 1; end <= ideals.length; end++) {
            least[end] = Double.POSITIVE_INFINITY;
            double sum = 0;
            double squares = 0;
            for (int start = end - 1; start >= Math.max(0, end - LONGEST_SPAN); start--) {
                sum += ideals[start];
                squares += ideals[start] * ideals[start];
                double grade = Math.min(Math.rint(sum / (end - start)), DctModel.MAX_GRADE);
                double cost = least[start]
                        + (start > 0 && chosen[start] == grade ? 0 : penalty)
                        + squares
                        - grade * (2 * sum - grade * (end - start));
                if (cost < least[end]) {
                    least[end] = cost;
                    starts[end] = start;
                    chosen[end] = (int) grade;
                }
            }
        }
        int[] grades = new int[ideals.length];
        for (int end = ideals.length; end > 0; end = starts[end]) {
            Arrays.fill(grades, starts[end], end, chosen[end]);
        }
        return grades;
    }
}
