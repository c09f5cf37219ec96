package io.fevq.codec.train;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.transform.pca.Reflectors;
import java.util.Arrays;

/** Quick looks at a sample for what {@code dct} and {@code pca} could gain, so that {@code auto} only trains them where they have a chance. */
final class Correlations {
    private static final int VALUES = 1 << 15;
    private static final int SIGNAL_LAGS = 24;
    private static final int GRID_LAGS = 2;
    private static final int COLUMNS = 48;
    private static final int MEDIAN_ROWS = 63;
    private static final int BURST = 32;
    private static final int PIECE = 1024;

    /** A signal's far lags are many, so each looks at about this many values. Chance then adds a twentieth of the least gain. */
    private static final int FAR_VALUES = 1 << 14;

    /** Gains under this, in bits a value, are not worth a trial. */
    private static final double LEAST_GAIN = 0.006;

    private static final double SMOOTH = 0.7;

    private final ArrayProfile profile;
    private final int width;

    /** The start of the sample's stretches, with every column at mean zero and variance one, and zero where masked. */
    private final float[] standard;

    /** The mean square of {@link #standard}. */
    private final double energy;

    private final int stretch;

    Correlations(ArrayProfile profile) {
        this.profile = profile;
        TrainingSample sample = profile.sample;
        width = sample.width();
        stretch = sample.stretch();
        boolean byColumn = sample.rows() >= 32;
        int stretches = (sample.values().length + stretch - 1) / stretch;
        int taken = Math.min(stretches, Math.max(1, Math.max(2 * VALUES, 128 * width) / stretch));
        double[] factors = new double[width];
        Arrays.setAll(
                factors,
                column -> 1
                        / Math.sqrt((byColumn ? profile.moments.columnVariances[column] : profile.moments.variance)
                                + 0x1p-900));
        standard = new float[Math.min(sample.values().length, taken * stretch)];
        for (int i = 0; i < taken; i++) {
            int index = i * stretches / taken;
            double weight = Math.sqrt(profile.moments.weights[index * stretch / profile.moments.unit]);
            for (int at = 0, column = 0;
                    at < Math.min(stretch, sample.values().length - index * stretch);
                    at++, column = column + 1 == width ? 0 : column + 1) {
                double value = sample.values()[index * stretch + at]
                        - (byColumn ? profile.moments.columnMeans[column] : profile.moments.mean);
                standard[i * stretch + at] = Double.isNaN(value) ? 0 : (float) (value * factors[column] * weight);
            }
        }

        energy = profile.settings.kernels().energy(standard, 0, standard.length) / Math.max(1, standard.length);
    }

    private double atLag(long lag) {
        return atLag(lag, 1);
    }

    /** The correlation between values so far apart, from one in so many pieces of each stretch. */
    private double atLag(long lag, int thinning) {
        Kernels kernels = profile.settings.kernels();
        int shift = (int) Math.min(lag, standard.length);
        double product = 0;
        long pairs = 0;
        for (int start = 0; start < standard.length; start += stretch) {
            int end = Math.min(start + stretch, standard.length) - shift;
            for (int from = start; from < end; from += thinning * PIECE) {
                int count = Math.min(PIECE, end - from);
                product += kernels.dot(standard, standard, from, shift, count);
                pairs += count;
            }
        }
        return energy == 0 || pairs == 0 ? 0 : product / (double) pairs / energy;
    }

    /** Smooth rows are the cosine transform's, unless there are enough of them to pay for many directions. */
    boolean leaveRowsToDct() {
        return (width > Reflectors.FULL_WIDTH || profile.info.rows() < 16L * width) && atLag(1) > 0.8;
    }

    /** Whether it is a grid whose neighbours are much alike, which a rotation cannot suit. */
    boolean isSmoothGrid() {
        return GridLayouts.timeAxis(profile.info) < 0 && atLag(1) > SMOOTH;
    }

    /** Whether neighbours along some axis are alike, or a signal comes in bursts. */
    boolean favorDct() {
        long[] axes = GridLayouts.axesOf(profile.info);
        int time = GridLayouts.timeAxis(profile.info);

        double gain = 0;
        long step = 1;
        for (int axis = axes.length - 1; axis >= 0; step *= axes[axis--]) {
            for (int lag = 1;
                    lag <= (axis == time ? SIGNAL_LAGS : GRID_LAGS) && lag < axes[axis] && lag * step <= stretch / 2;
                    lag++) {
                int thinning = lag > GRID_LAGS ? Math.max(1, standard.length / FAR_VALUES) : 1;
                double correlation = atLag(lag * step, thinning);
                gain += Log2.HALF_NAT * (correlation * correlation - 4.0 * thinning / standard.length);
            }
        }
        return gain > LEAST_GAIN || time >= 0 && burstiness() > 0.05;
    }

    /** The correlation between the loudness of one short piece and the next. */
    private double burstiness() {
        int pieces = standard.length / BURST;
        double[] logs = new double[pieces];
        double mean = 0;
        for (int i = 0; i < pieces; i++) {
            logs[i] = Log2.of(0.1 + loudness(i * BURST));
            mean += logs[i] / pieces;
        }
        double product = 0;
        for (int i = 1; i < pieces; i++) {
            product += (logs[i] - mean) * (logs[i - 1] - mean) / pieces;
        }
        return pieces < 32 ? 0 : product;
    }

    private float loudness(int from) {
        float sum = 0;
        for (int i = from; i < from + BURST; i++) {
            sum += standard[i] * standard[i];
        }
        return sum;
    }

    /** Whether some of the columns are correlated beyond what chance explains. */
    boolean favorPca() {
        int rows = Math.min(profile.sample.rows(), 512);
        int columns = Math.min(width, Math.max(COLUMNS, 8192 / Math.max(rows, 1)));
        if (width == 1 || rows < 8) {
            return false;
        }
        double[][] picked = new double[columns][];
        Arrays.setAll(picked, i -> signs((int) EvenSpread.pick(i, columns, width), rows));
        double squares = 0;
        for (int i = 0; i < columns; i++) {
            for (int j = 0; j < i; j++) {
                double product = Reflectors.dot(picked[i], picked[j], 0);
                squares += product * product / rows;
            }
        }
        // Signs are blind to outliers, and under independence each square has mean one and variance two.
        double pairs = columns * (columns - 1) / 2.0;
        return squares - pairs > 3.5 * Math.sqrt(2 * pairs) + (pairs < 10 ? 6 : 0);
    }

    /** On which side of its rough median a column lies in some rows, brought to mean zero and variance one. */
    private double[] signs(int column, int rows) {
        double[] values = new double[rows];
        for (int row = 0; row < rows; row++) {
            values[row] = profile.sample.values()[row * profile.sample.rows() / rows * width + column];
        }
        double[] sorted = new double[Math.min(rows, MEDIAN_ROWS)];
        Arrays.setAll(sorted, i -> values[(int) EvenSpread.pick(i, sorted.length, rows)]);
        Arrays.sort(sorted);
        double mean = 0;
        for (int row = 0; row < rows; row++) {
            values[row] = Double.compare(values[row], sorted[sorted.length / 2]);
            mean += values[row] / rows;
        }
        double variance = 0x1p-100;
        for (int row = 0; row < rows; row++) {
            values[row] -= mean;
            variance += values[row] * values[row] / rows;
        }
        for (int row = 0; row < rows; row++) {
            values[row] /= Math.sqrt(variance);
        }
        return values;
    }
}
