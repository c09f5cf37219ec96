package io.fevq.codec.calibrated;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The second moments of the inputs of one weight array: a square matrix, or its diagonal.
 *
 * @param transposed whether the inputs run along the array's first axis rather than its last
 */
public record Calibration(ArraySource moments, boolean transposed) {
    /** What ends the name of moments along the first axis. */
    public static final String TRANSPOSED = ".T";

    /** The factor of a full matrix takes four times its square in bytes, and a stripe of blocks must hold a few dozen rows. */
    private static final int MOST_INPUTS = 1 << 16;

    /**
     * Finds an array's moments among those given, by name.
     *
     * @throws IllegalArgumentException if they do not fit it, or cannot be second moments
     */
    public static Optional<Calibration> find(ArrayInfo weights, Map<String, ArraySource> given) throws IOException {
        ArraySource along = given.get(weights.name());
        ArraySource across = given.get(weights.name() + TRANSPOSED);
        if (along == null && across == null) {
            return Optional.empty();
        }
        Calibration calibration =
                new Calibration(along != null ? along : Objects.requireNonNull(across), along == null);
        if (along != null && across != null) {
            throw calibration.fault("is given for both axes");
        }
        calibration.check(weights);
        return Optional.of(calibration);
    }

    private void check(ArrayInfo weights) throws IOException {
        long[] axes = weights.shape();
        long inputs = axes.length == 0 ? 1 : axes[transposed ? 0 : axes.length - 1];
        long[] shape = moments.info().shape();
        DataType type = moments.info().type();
        if (!Arrays.equals(shape, new long[] {inputs}) && !Arrays.equals(shape, new long[] {inputs, inputs})) {
            throw fault("has the shape " + Arrays.toString(shape) + ", and the " + (transposed ? "first" : "last")
                    + " axis of " + weights + " needs [" + inputs + ", " + inputs + "] or [" + inputs + "]");
        }
        if (!type.isNumeric() || type.kind() == DataType.Kind.COMPLEX || inputs > MOST_INPUTS) {
            throw fault("must be real numbers, for at most " + MOST_INPUTS + " inputs");
        }
        for (int row = 0; row < (isDiagonal() ? 1 : inputs); row++) {
            double[] values = row(row);
            for (int i = 0; i < values.length; i++) {
                if (!Double.isFinite(values[i]) || values[i] < 0 && (isDiagonal() || i == row)) {
                    throw fault("has " + values[i] + " at " + (isDiagonal() ? List.of(i) : List.of(row, i)));
                }
            }
        }
    }

    IllegalArgumentException fault(String cause) {
        return new IllegalArgumentException(
                "the calibration of \"" + moments.info().name() + "\" " + cause);
    }

    int inputs() {
        return (int) moments.info().rows();
    }

    boolean isDiagonal() {
        return moments.info().shape().length == 1;
    }

    /** One row of the matrix, or the whole diagonal. */
    double[] row(int row) throws IOException {
        return (isDiagonal() ? moments : moments.rows(row, row + 1L)).toDoubles();
    }

    double[] diagonal() throws IOException {
        double[] diagonal = row(0);
        for (int i = 1; !isDiagonal() && i < diagonal.length; i++) {
            diagonal[i] = row(i)[i];
        }
        return diagonal;
    }
}
