package io.fevq.codec;

import static io.fevq.codec.Fixtures.bytes;
import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static io.fevq.codec.Fixtures.roundTrip;
import static io.fevq.codec.Fixtures.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.KernelChoice;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.plan.FilePlan;
import io.fevq.codec.plan.Goal;
import io.fevq.codec.plan.Job;
import io.fevq.codec.stream.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The promises, for every transform at every effort. */
class CodecContractTest {
    private static final int ROWS = 450;
    private static final int WIDTH = 90;

    static Stream<Arguments> settings() {
        return Stream.of(Transform.values())
                .flatMap(transform -> Stream.of(Effort.values()).map(effort -> Arguments.of(transform, effort)));
    }

    private static Compressor at(double bits, Transform transform, Effort effort) {
        return Compressor.atBits(bits).withTransform(transform).withEffort(effort);
    }

    /** Rows that are smooth and alike, so that every transform has something to do. */
    private static float[] field() {
        return field(ROWS);
    }

    private static float[] field(int rows) {
        float[] noise = gaussian(rows * WIDTH, 1);
        return floats(noise.length, i -> 5 + 3 * Math.sin(i / WIDTH * 0.05 + i % WIDTH * 0.1) + noise[i]);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void noiseComesBackNearTheBoundWithinTheSize(Transform transform, Effort effort) throws IOException {
        float[] values = gaussian(ROWS * WIDTH, 2);
        for (double bits : new double[] {0.5, 1.3, 4, 11}) {
            byte[] file = at(bits, transform, effort).compress(values, ROWS, WIDTH);
            assertThat(file.length).isLessThanOrEqualTo((int) (values.length * bits / 8) + 352);
            double gap = 6.0206 * bits - snr(values, open(file).toFloats());
            assertThat(gap)
                    .as("%s bits", bits)
                    .isBetween(0.0, effort == Effort.FAST ? 2.0 : transform == Transform.WAVELET ? 1.8 : 0.95);
        }
    }

    @ParameterizedTest
    @MethodSource("settings")
    void theReportIsWhatADecoderFinds(Transform transform, Effort effort) throws IOException {
        float[] values = field();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report report = at(3, transform, effort).compress(Dataset.of(ArraySource.of("", values, ROWS, WIDTH)), out);
        float[] decoded = open(out.toByteArray()).toFloats();
        double worst = IntStream.range(0, values.length)
                .mapToDouble(i -> Math.abs(values[i] - decoded[i]))
                .max()
                .orElseThrow();
        assertThat(report.distortion().snrDb()).isCloseTo(snr(values, decoded), within(1e-3));
        assertThat(report.distortion().maxError()).isCloseTo(worst, within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void anyRowsDecodeAsTheyDoInTheWhole(Transform transform, Effort effort) throws IOException {
        float[] values = field();
        values[200 * WIDTH + 3] = Float.NaN;
        StoredArray array = open(at(3, transform, effort).compress(values, ROWS, WIDTH));
        float[] whole = array.toFloats();
        assertThat(array.blockValues()).isBetween(1, 16384);
        for (int[] range : new int[][] {{0, 1}, {181, 183}, {150, 449}, {449, 450}, {7, 7}}) {
            assertThat(array.rows(range[0], range[1]).toFloats())
                    .isEqualTo(Arrays.copyOfRange(whole, range[0] * WIDTH, range[1] * WIDTH));
        }
    }

    @ParameterizedTest
    @MethodSource("settings")
    void specialValuesReturnBitForBit(Transform transform, Effort effort) throws IOException {
        float[] values = field();
        Arrays.fill(values, 20 * WIDTH, 23 * WIDTH, 0);
        Arrays.fill(values, 100 * WIDTH, 300 * WIDTH + 5, Float.NaN);
        int[] places = {0, 77, 78, 5000, values.length - 1, 20 * WIDTH, 23 * WIDTH - 1, 200 * WIDTH};
        float[] specials = {
            Float.NEGATIVE_INFINITY, -9999, Float.intBitsToFloat(0xFFC12345), Float.POSITIVE_INFINITY, -9999
        };
        for (int i = 0; i < specials.length; i++) {
            values[places[i]] = specials[i];
        }
        float[] decoded = roundTrip(at(4, transform, effort).withMissing(-9999), values, ROWS, WIDTH);
        for (int place : places) {
            assertThat(Float.floatToRawIntBits(decoded[place])).isEqualTo(Float.floatToRawIntBits(values[place]));
        }
        values[77] = Float.NaN;
        values[values.length - 1] = Float.NaN;
        assertThat(snr(values, decoded)).isGreaterThan(29);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void threadsAndKernelsDoNotChangeTheBytes(Transform transform, Effort effort) throws IOException {
        // Several tasks of 65,536 values, or no second thread would start.
        int rows = 7 * ROWS;
        ArraySource plain = ArraySource.of("", field(rows), rows, WIDTH);
        Set<Thread> readers = ConcurrentHashMap.newKeySet();
        ArraySource array = Fixtures.watched(plain, () -> readers.add(Thread.currentThread()));
        byte[] scalar = written(array, Settings.of(effort, transform, 1, ScalarKernels.INSTANCE));
        // On a busy machine one thread may take every task before another starts.
        for (int attempt = 0; attempt < 50 && readers.size() < 2; attempt++) {
            byte[] vector = written(array, Settings.of(effort, transform, 3, KernelChoice.best()));
            assertThat(vector).isEqualTo(scalar);
        }
        assertThat(readers).hasSizeGreaterThan(1);
        assertThat(bytes(FevqFile.open(scalar).withThreads(1).array()))
                .isEqualTo(bytes(FevqFile.open(scalar).withThreads(3).array()));
    }

    private static byte[] written(ArraySource array, Settings settings) throws IOException {
        try (Spool scans = new Spool();
                Spool results = new Spool()) {
            Job job = new Job(settings, scans, results, new Progress(0, done -> {}), true);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new FileEncoder(FilePlan.of(Dataset.of(array), new Goal.Rate(2.7), name -> 1, Dataset.of(), job), job)
                    .writeTo(out, null);
            return out.toByteArray();
        }
    }

    @ParameterizedTest
    @MethodSource("settings")
    void extremeScalesLoseNothing(Transform transform, Effort effort) throws IOException {
        double[] unit = Fixtures.doubles(gaussian(20000, 3));
        for (double scale : new double[] {1e-312, 1e-41, 1e37, 3e307}) {
            double[] values = Arrays.stream(unit).map(value -> value * scale).toArray();
            DataType type = Math.abs(Math.log10(scale)) < 50 ? DataType.FLOAT32 : DataType.FLOAT64;
            byte[] file = compress(at(4, transform, effort), Fixtures.typed(type, values, 500, 40));
            assertThat(snr(values, open(file).toDoubles()))
                    .as("scale %s", scale)
                    .isGreaterThan(22);
        }
    }
}
