package io.fevq.codec.minimal;

import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.DataType;
import io.fevq.codec.Digits;
import io.fevq.codec.Fixtures;
import io.fevq.codec.Transform;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Seeded inputs that lead the encoder to the parts of format version 2. */
final class VersionTwoInputs {
    record Input(String name, Compressor compressor, ArraySource... arrays) {}

    private static final Compressor EXACT = Compressor.atMaxError(0);
    private static final Compressor WAVELET = Compressor.atBits(3).withTransform(Transform.WAVELET);
    private static final DataType SHORT = DataType.of(DataType.Kind.SIGNED, 16);

    private final float[] noise = gaussian(100_000, 20);
    private final List<Input> inputs = new ArrayList<>();

    private VersionTwoInputs() {}

    static List<Input> all() throws IOException {
        VersionTwoInputs all = new VersionTwoInputs();
        all.storages();
        all.limitsAndSlices();
        all.wavelets();
        all.lattices();
        all.predictors();
        all.corrections();
        all.palettesAndRamps();
        return all.inputs;
    }

    private void storages() throws IOException {
        float[] values = gaussian(3000, 21);
        add("copy", Compressor.atBits(4), ArraySource.of("a", values), ArraySource.of("b", values));
        add("long index", Compressor.atBits(1), array(i -> noise[i % 99_991] * (i / 50_000 % 3 + 1e-6), 1_200_000));
        add("shaped mask", Compressor.atBits(3), array(i -> Math.max(0, field(i, 250)), 280, 250));
        add(
                "shaped mask of two patterns",
                Compressor.atBits(3),
                array(i -> land(i, 120) ? Double.NaN : Math.max(0, field(i, 120)), 130, 120));
    }

    private void limitsAndSlices() throws IOException {
        add("limits", Compressor.atBits(2), array(i -> Math.min(1, Math.abs(noise[i])), 6000));
        add("decimals", Compressor.atBits(3), written(i -> 10 * noise[i], new Digits(2, 0), 6000));
        add("significant digits", Compressor.atBits(4), written(i -> 300 * noise[i], new Digits(2, 3), 6000));
        ArraySource stacked = array(i -> (field(i, 60) + i / 3000 * 5) * Math.pow(30, i / 3000), 4, 50, 60);
        add("stacked slices", Compressor.atBits(3).withRelativeAxis(0), stacked);
        add("stacked slices in a wavelet", WAVELET.withRelativeAxis(0), stacked);
        add(
                "rows as slices",
                Compressor.atBits(3).withRelativeAxis(0),
                array(i -> noise[i] * Math.exp(2 * noise[i / 32]), 400, 32));
        add(
                "columns as slices",
                Compressor.atBits(3).withRelativeAxis(-1),
                doubles(i -> (noise[i] + 40) * Math.pow(9, i % 5), 2000, 5));
    }

    private void wavelets() throws IOException {
        add("wavelet of a line", WAVELET, array(i -> field(i, 5001), 5001));
        add("wavelet of a plane", WAVELET, array(i -> field(i, 141) + 100, 150, 141));
        add(
                "wavelet of a volume",
                WAVELET,
                array(i -> field(i % (35 * 41), 41) * Math.cos(i / (35 * 41) * 0.1), 19, 35, 41));
        add("wavelet of four axes", WAVELET, array(i -> field(i, 21), 3, 5, 18, 21));
        add("wavelet of channels", WAVELET, array(i -> field(i / 3, 101) * (1 + i % 3), 90, 101, 3));
        add(
                "wavelet with a mask",
                WAVELET.withEvenBlocks(),
                array(i -> land(i, 120) ? Double.NaN : field(i, 120), 130, 120));
        add(
                "fine wavelet",
                Compressor.atBits(12).withTransform(Transform.WAVELET),
                doubles(i -> field(i, 90) + (i % 997 == 0 ? 50 : 0), 90, 90));
        add(
                "wavelet of flat blocks",
                Compressor.atMaxError(0.025).withTransform(Transform.WAVELET),
                array(i -> i < 16_384 ? field(i, 128) : 3 + 1e-4 * noise[i], 512, 128));
        add("wavelet of constant blocks", WAVELET, array(i -> i < 16_384 ? field(i, 128) : 3, 512, 128));
        add(
                "wavelet of tiny blocks",
                Compressor.atBits(1).withTransform(Transform.WAVELET).withBlockRows(8),
                array(i -> noise[i], 4001));
    }

    private void lattices() throws IOException {
        for (int bits : new int[] {8, 16, 64}) {
            for (DataType.Kind kind : List.of(DataType.Kind.SIGNED, DataType.Kind.UNSIGNED)) {
                double scale = Math.pow(2, bits - 4);
                ArraySource whole = typed(DataType.of(kind, bits), i -> scale * (4 + field(i, 70)), 60, 70);
                add("exact " + kind + " " + bits, EXACT, whole);
                add("bounded " + kind + " " + bits, Compressor.atMaxError(scale / 16), whole);
            }
        }
        for (DataType type : List.of(DataType.FLOAT16, DataType.BFLOAT16, DataType.FLOAT32, DataType.FLOAT64)) {
            ArraySource real = typed(type, i -> field(i, 70), 60, 70);
            add("exact " + type, EXACT, real);
            add("bounded " + type, Compressor.atMaxError(0.003), real);
            add("relative " + type, Compressor.atMaxRelativeError(0.01), real);
        }
        add("decimal", EXACT, doubles(i -> i % 501 == 0 ? noise[i] : Math.rint(1e4 * field(i, 70)) / 1000, 90, 70));
        add("bounded digits", Compressor.atMaxError(0.02), written(i -> 10 * field(i, 70), new Digits(3, 0), 6000));
        add("common unit", EXACT, typed(SHORT, i -> 6 * Math.rint(2000 * field(i, 70)) + 1, 90, 70));
        add("positive", Compressor.atMaxRelativeError(0.001), array(i -> Math.exp(9 * field(i, 70)), 60, 70));
        add("a few zeros", Compressor.atMaxRelativeError(0.01), array(i -> i % 301 == 0 ? 0 : field(i, 30), 8, 20, 30));
    }

    private void predictors() throws IOException {
        Compressor bounded = Compressor.atMaxError(0.002);
        add("grid of planes", EXACT, typed(SHORT, i -> 900 * (field(i, 31) + noise[i % (25 * 31)]), 12, 25, 31));
        add("grid of channels", EXACT, typed(SHORT, i -> 900 * field(i / 3, 71) * (1 + i % 3), 60, 71, 3));
        add("grid with a mask", bounded, array(i -> i < 250 || land(i, 120) ? Double.NaN : field(i, 120), 130, 120));
        add(
                "grid of planes with a mask",
                bounded,
                array(i -> i < 800 || land(i, 31) ? Double.NaN : field(i, 31), 12, 25, 31));
        add("signal", EXACT, typed(SHORT, i -> 3000 * tones(i) + (i % 1999 == 0 ? 9000 : 0), 9000));
        add("signal of channels", EXACT, typed(SHORT, i -> 3000 * tones(i / 2) + 500 * tones(i) * (i % 2), 5000, 2));
        add(
                "signal with a gap",
                EXACT,
                array(i -> i > 1000 && i < 3500 ? Double.NaN : Math.rint(3000 * tones(i)), 9000));
        add("flat blocks", bounded, array(i -> i < 10_000 ? tones(i) : 0.5 + 1e-5 * noise[i % 99_991], 150_000));
    }

    private void corrections() throws IOException {
        add(
                "corrected vectors",
                Compressor.atMaxError(0.3),
                ArraySource.of("", Fixtures.vectors(1000, 48, 22), 1000, 48));
        ArraySource spiked = array(i -> field(i, 141) + (i % 997 == 0 ? noise[i] : 0), 150, 141);
        add("corrected wavelet", Compressor.atMaxError(0.05).withTransform(Transform.WAVELET), spiked);
        add("corrected within a rate", WAVELET.withMaxError(0.05), spiked);
        IntToDoubleFunction chirp =
                i -> 5 * (Math.sin(i * 0.3) + Math.sin(i * 1.1) + Math.sin(i * i * 1e-5)) + 0.01 * noise[i];
        add(
                "corrected in a coarse type",
                Compressor.atMaxError(0.05).withTransform(Transform.DCT),
                typed(DataType.BFLOAT16, chirp, 20_000));
    }

    private void palettesAndRamps() throws IOException {
        add("palette of noise", EXACT, array(i -> Math.exp(Math.rint(2 * noise[i])), 8000));
        add("palette of a line", EXACT, array(i -> Math.exp(Math.rint(2 * noise[i / 9])), 8000));
        add(
                "palette of rows",
                EXACT,
                array(i -> land(i, 90) ? Double.NaN : Math.exp(Math.rint(9 * field(i, 90))), 100, 90));
        add(
                "palette of planes",
                EXACT,
                typed(SHORT, i -> Math.pow(Math.rint(3 * noise[i % 750 / 4 + i / 3000]), 3), 12, 25, 30));
        add("ramp", EXACT, doubles(i -> 3 + i * 0.25, 9000));
        add("patched ramp", EXACT, doubles(i -> i == 77 ? -5 : (i + 17) * Math.PI / 7, 9000));
    }

    /** Smooth in rows of the width, with a little noise. */
    private double field(int i, int width) {
        return Math.sin(i / width * 0.1 + 1) * Math.cos(i % width * 0.2) + 0.01 * noise[i];
    }

    private double tones(int i) {
        return Math.sin(i * 0.3) + Math.sin(i * 0.71) + Math.sin(i * 1.9) + 0.001 * noise[i];
    }

    /** Patches with ragged coasts. */
    private boolean land(int i, int width) {
        return Math.sin(i / width * 0.13) + Math.sin(i % width * 0.17) + 0.1 * noise[i] > 0.7;
    }

    private void add(String name, Compressor compressor, ArraySource... arrays) {
        inputs.add(new Input(name, compressor, arrays));
    }

    private static ArraySource array(IntToDoubleFunction value, long... shape) {
        return ArraySource.of("", floats(count(shape), value), shape);
    }

    private static ArraySource doubles(IntToDoubleFunction value, long... shape) {
        return ArraySource.of(
                "", IntStream.range(0, count(shape)).mapToDouble(value).toArray(), shape);
    }

    private static ArraySource typed(DataType type, IntToDoubleFunction value, long... shape) throws IOException {
        return Fixtures.typed(type, doubles(value, shape).toDoubles(), shape);
    }

    /** Doubles as a table's column has them. */
    private static ArraySource written(IntToDoubleFunction value, Digits digits, long... shape) {
        MathContext significant = new MathContext(digits.significant());
        ArraySource array = doubles(
                i -> new BigDecimal(value.applyAsDouble(i), significant)
                        .setScale(digits.decimals(), RoundingMode.HALF_EVEN)
                        .doubleValue(),
                shape);
        return new ArraySource() {
            @Override
            public ArrayInfo info() {
                return array.info();
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) throws IOException {
                array.read(position, into, offset, length);
            }

            @Override
            public Optional<Digits> digits() {
                return Optional.of(digits);
            }
        };
    }

    private static int count(long[] shape) {
        return Math.toIntExact(Arrays.stream(shape).reduce(1, Math::multiplyExact));
    }
}
