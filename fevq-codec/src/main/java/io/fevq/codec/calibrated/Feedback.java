package io.fevq.codec.calibrated;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Matrix;
import java.io.IOException;
import java.util.Arrays;

/**
 * How the columns' errors are passed on. With e the error of a row's weights, the error of its output is the sum over the columns k of
 * {@code variances[k]} times the square of: e at k, plus each earlier e times its share. The quantiser aims at that sum.
 *
 * @param variances what is left of each input's variance once the later inputs are known, in units of a typical input's
 * @param powers the inputs' whole variances, likewise
 * @param shares for each band of columns, each column's shares of all errors up to the band's end; none for uncorrelated inputs
 */
record Feedback(double[] variances, double[] powers, float[][] shares) {
    /**
     * Each variance is raised by this share of itself and of a typical one. That makes singular moments regular, and keeps the weights
     * from relying on correlations that the calibration saw by chance. The typical one is the median, since a few inputs of a language model are huge.
     */
    private static final double DAMPING = 0.005;

    /** Rounding can leave moments slightly indefinite. The damping is then quadrupled, up to this many tries in all. */
    private static final int TRIES = 4;

    static Feedback of(Calibration calibration, Kernels kernels) throws IOException {
        double[] diagonal = calibration.diagonal();
        double[] live = Arrays.stream(diagonal)
                .filter(variance -> variance > 0)
                .sorted()
                .toArray();
        double typical = live.length == 0 ? 1 : live[live.length / 2];
        double[] powers = Arrays.stream(diagonal)
                .map(variance -> Math.min(variance / typical, 0x1p40))
                .toArray();
        double damping = DAMPING;
        for (int attempt = 0; attempt < TRIES; attempt++, damping *= 4) {
            double[] damped = new double[powers.length];
            for (int i = 0; i < damped.length; i++) {
                damped[i] = powers[i] + damping * (powers[i] + 1);
            }
            if (calibration.isDiagonal()) {
                return new Feedback(damped, powers, new float[0][]);
            }
            double[] scales = new double[powers.length];
            Arrays.setAll(scales, i -> diagonal[i] > 0 ? Math.sqrt(powers[i] / damped[i]) / Math.sqrt(diagonal[i]) : 0);
            Cholesky factor = correlations(calibration, scales);
            if (factor.factor((float) damping / 4, kernels)) {
                return from(factor, damped, powers);
            }
        }
        throw calibration.fault("is not a matrix of second moments: it is far from positive semidefinite");
    }

    /** Scaled to a diagonal of ones, so that floats suffice, and with the last input first. */
    private static Cholesky correlations(Calibration calibration, double[] scales) throws IOException {
        int last = scales.length - 1;
        Cholesky matrix = new Cholesky(scales.length);
        for (int row = 0; row <= last; row++) {
            double[] moments = calibration.row(row);
            matrix.set(last - row, last - row, 1);
            for (int column = row + 1; column <= last; column++) {
                matrix.set(last - row, last - column, (float) (moments[column] * scales[row] * scales[column]));
            }
        }
        return matrix;
    }

    private static Feedback from(Cholesky factor, double[] damped, double[] powers) {
        int last = damped.length - 1;
        double[] roots = Arrays.stream(damped).map(Math::sqrt).toArray();
        double[] pivots = new double[damped.length];
        Arrays.setAll(pivots, k -> factor.get(last - k, last - k) * roots[k]);
        float[][] shares = new float[last / Cholesky.BAND + 1][];
        for (int band = 0; band < shares.length; band++) {
            int end = Math.min(damped.length, Cholesky.BAND * (band + 1));
            shares[band] = Matrix.storage(Cholesky.BAND * end);
            for (int earlier = 0; earlier < end; earlier++) {
                for (int k = Math.max(earlier + 1, Cholesky.BAND * band); k < end; k++) {
                    shares[band][earlier * Cholesky.BAND + k % Cholesky.BAND] =
                            (float) (factor.get(last - earlier, last - k) * roots[earlier] / pivots[k]);
                }
            }
        }
        return new Feedback(Arrays.stream(pivots).map(pivot -> pivot * pivot).toArray(), powers, shares);
    }

    /** The steps that make every column add the same error to the output, about the median one. */
    int[] stepGrades() {
        double[] grades =
                Arrays.stream(variances).map(variance -> -2 * Log2.of(variance)).toArray();
        double median = Arrays.stream(grades).sorted().toArray()[grades.length / 2];
        return Arrays.stream(grades)
                .mapToInt(grade -> (int) Math.max(
                        Math.min(Math.rint(grade - median), CalibratedScheme.MAX_STEP_GRADE),
                        -CalibratedScheme.MAX_STEP_GRADE))
                .toArray();
    }
}
