package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Seeded inputs, and measures that share no code with the codec. */
public final class Fixtures {
    private Fixtures() {}

    public static float[] gaussian(int count, long seed) {
        Random random = new Random(seed);
        return floats(count, i -> random.nextGaussian());
    }

    public static float[] floats(int count, IntToDoubleFunction value) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) value.applyAsDouble(i);
        }
        return values;
    }

    public static double[] doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }

    public static double snr(float[] original, float[] decoded) {
        return snr(doubles(original), doubles(decoded));
    }

    /** Over the places where the original is finite. */
    public static double snr(double[] original, double[] decoded) {
        double peak = Arrays.stream(original)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElseThrow();
        double signal = 0;
        double noise = 0;
        for (int i = 0; i < original.length; i++) {
            if (Double.isFinite(original[i])) {
                signal += Math.pow(original[i] / peak, 2);
                noise += Math.pow(original[i] / peak - decoded[i] / peak, 2);
            }
        }
        return 10 * Math.log10(signal / noise);
    }

    public static byte[] compress(Compressor compressor, ArraySource... arrays) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report report = compressor.compress(Dataset.of(arrays), out);
        assertThat(report.bytes()).isEqualTo(out.size());
        return out.toByteArray();
    }

    public static StoredArray open(byte[] file) throws IOException {
        return FevqFile.open(file).array();
    }

    public static float[] roundTrip(Compressor compressor, float[] values, long... shape) throws IOException {
        return open(compressor.compress(values, shape)).toFloats();
    }

    public static byte[] bytes(ArraySource array) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        array.transferTo(0, array.info().bytes(), out);
        return out.toByteArray();
    }

    /** The values rounded to a type. */
    public static ArraySource typed(DataType type, double[] values, long... shape) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Compressor.atBits(64).compress(new ArrayInfo("", type, shape), Arrays.stream(values), out);
        return open(out.toByteArray());
    }
}
