package io.fevq.codec.calibrated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Fixtures;
import io.fevq.codec.Report;
import io.fevq.codec.Warning;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
    private static final int ROWS = 500;
    private static final int INPUTS = 100;
    private static final float[] WEIGHTS = Fixtures.gaussian(ROWS * INPUTS, 1);

    /** Inputs whose neighbors are correlated by this have moments with a known determinant. */
    private static final double CORRELATION = 0.9;

    private static final float[] MOMENTS =
            Fixtures.floats(INPUTS * INPUTS, i -> Math.pow(CORRELATION, Math.abs(i / INPUTS - i % INPUTS)));

    private static Compressor with(double bits, String name, float[] moments) {
        return Compressor.atBits(bits)
                .withCalibration(Dataset.of(
                        moments.length == INPUTS
                                ? ArraySource.of(name, moments)
                                : ArraySource.of(name, moments, INPUTS, moments.length / INPUTS)));
    }

    private static double outputSnr(float[] decoded, float[] moments) {
        double signal = 0;
        double noise = 0;
        for (int row = 0; row < decoded.length; row += INPUTS) {
            for (int i = 0; i < moments.length; i++) {
                int a = row + i / INPUTS;
                int b = row + i % INPUTS;
                signal += moments[i] * WEIGHTS[a] * WEIGHTS[b];
                noise += moments[i] * (WEIGHTS[a] - decoded[a]) * (WEIGHTS[b] - decoded[b]);
            }
        }
        return 10 * Math.log10(signal / noise);
    }

    private static float[] through(Compressor compressor) throws IOException {
        return Fixtures.open(Fixtures.compress(compressor, ArraySource.of("w", WEIGHTS, ROWS, INPUTS)))
                .toFloats();
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 4, 9})
    void theOutputComesNearTheBoundOnEitherAxis(double bits) throws IOException {
        double bound = 6.02 * bits - 10 * Math.log10(1 - CORRELATION * CORRELATION) * (INPUTS - 1) / INPUTS;
        byte[] file = Fixtures.compress(with(bits, "w", MOMENTS), ArraySource.of("w", WEIGHTS, ROWS, INPUTS));
        assertThat(file.length).isLessThanOrEqualTo((int) (WEIGHTS.length * bits / 8) + 352);
        assertThat(outputSnr(Fixtures.open(file).toFloats(), MOMENTS)).isBetween(bound - 1.7, bound);
        ArraySource turned = ArraySource.of(
                "w", Fixtures.floats(WEIGHTS.length, i -> WEIGHTS[i % ROWS * INPUTS + i / ROWS]), INPUTS, ROWS);
        float[] back = Fixtures.open(
                        Fixtures.compress(with(bits, "w.T", MOMENTS).withThreads(3), turned))
                .toFloats();
        assertThat(outputSnr(Fixtures.floats(back.length, i -> back[i % INPUTS * ROWS + i / INPUTS]), MOMENTS))
                .isBetween(bound - 1.7, bound);
    }

    @Test
    void singularDeadAndDiagonalMomentsWork() throws IOException {
        float[] few = Fixtures.gaussian(20 * INPUTS, 2);
        float[] singular = Fixtures.floats(
                INPUTS * INPUTS,
                i -> i / INPUTS < 9 || i % INPUTS < 9
                        ? 0
                        : IntStream.range(0, 20)
                                .mapToDouble(k -> few[k * INPUTS + i / INPUTS] * few[k * INPUTS + i % INPUTS])
                                .sum());
        assertThat(outputSnr(through(with(3, "w", singular)), singular)).isGreaterThan(27);
        float[] diagonal = Fixtures.floats(INPUTS, i -> i % 10 == 0 ? 100 : 1);
        assertThat(outputSnr(
                        through(with(3, "w", diagonal)),
                        Fixtures.floats(INPUTS * INPUTS, i -> i % (INPUTS + 1) == 0 ? diagonal[i / INPUTS] : 0)))
                .isGreaterThan(25);
        assertThat(Fixtures.snr(WEIGHTS, through(with(3, "w", new float[INPUTS * INPUTS]))))
                .isGreaterThan(17);
    }

    @Test
    void badMomentsAreRefusedByNameAndStrayOnesDrawAWarning() throws IOException {
        assertThatThrownBy(() -> through(with(3, "w", new float[2 * INPUTS])))
                .hasMessageContainingAll("\"w\"", "[100, 2]");
        assertThatThrownBy(() ->
                        through(with(3, "w", Fixtures.floats(MOMENTS.length, i -> i == 205 ? Double.NaN : MOMENTS[i]))))
                .hasMessageContaining("\"w\" has NaN at [2, 5]");
        assertThatThrownBy(() ->
                        through(with(3, "w", Fixtures.floats(MOMENTS.length, i -> i % (INPUTS + 1) == 0 ? 1 : -1))))
                .hasMessageContaining("semidefinite");
        assertThat(with(3, "other", MOMENTS)
                        .compress(
                                Dataset.of(ArraySource.of("w", WEIGHTS, ROWS, INPUTS)), OutputStream.nullOutputStream())
                        .warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.UNUSED_CALIBRATION);
    }

    @Test
    void aLayerWhoseOutputIsCheapGivesBytesToAnother() throws IOException {
        float[] holed = Fixtures.floats(WEIGHTS.length, i -> i == 7 ? Double.NaN : WEIGHTS[i]);
        Dataset layers =
                Dataset.of(ArraySource.of("w", holed, ROWS, INPUTS), ArraySource.of("plain", WEIGHTS, ROWS, INPUTS));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report report = with(4, "w", MOMENTS).compress(layers, out);
        report.verify(layers, FevqFile.open(out.toByteArray()));
        assertThat(8.0
                        * (report.arrays().get(1).bytes()
                                - report.arrays().get(0).bytes())
                        / WEIGHTS.length)
                .isBetween(0.9, 1.5);
    }
}
