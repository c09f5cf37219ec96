package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

    /** Gaussian rows whose principal deviations fall by a twentieth each, mixed by a fixed reflection. */
    public static float[] vectors(int rows, int width, long seed) {
        float[] values = gaussian(rows * width, seed);
        for (int row = 0; row < values.length; row += width) {
            double sum = 0;
            for (int i = 0; i < width; i++) {
                values[row + i] *= (float) Math.pow(0.95, i);
                sum += values[row + i];
            }
            for (int i = 0; i < width; i++) {
                values[row + i] -= (float) (2 * sum / width);
            }
            for (int i = 0; i < width / 2; i++) {
                float a = values[row + i];
                float b = values[row + width - 1 - i];
                values[row + i] = 0.6f * a + 0.8f * b;
                values[row + width - 1 - i] = 0.8f * a - 0.6f * b;
            }
        }
        return values;
    }

    /** The arithmetic over the geometric mean of the variances of {@link #vectors}, in decibels. */
    public static double spectrumGain(int width) {
        return 10
                * Math.log10(IntStream.range(0, width)
                                .mapToDouble(i -> Math.pow(0.95, 2 * i))
                                .average()
                                .orElseThrow()
                        / Math.pow(0.95, width - 1));
    }

    public static float[] normalized(float[] values, int width) {
        return floats(
                values.length,
                i -> values[i]
                        / Math.sqrt(IntStream.range(0, width)
                                .mapToDouble(k -> Math.pow(values[i - i % width + k], 2))
                                .sum()));
    }

    /** A view that runs an action before each read. */
    public static ArraySource watched(ArraySource array, Runnable action) {
        return new ArraySource() {
            @Override
            public ArrayInfo info() {
                return array.info();
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) throws IOException {
                action.run();
                array.read(position, into, offset, length);
            }
        };
    }

    /** A smooth field of about variance one: noise through a low-pass filter, twice along each axis. */
    public static float[] field(int rows, int width, long seed) {
        // The filter needs some rows to forget its start.
        int lead = 40 * width;
        float[] values = gaussian(lead + rows * width, seed);
        for (int pass = 0; pass < 4; pass++) {
            int stride = pass % 2 == 0 ? 1 : width;
            for (int i = stride; i < values.length; i++) {
                values[i] = 0.8f * values[i - stride] + 0.2f * values[i];
            }
        }
        double energy = Arrays.stream(doubles(values))
                .skip(lead)
                .map(value -> value * value)
                .average()
                .orElseThrow();
        return floats(rows * width, i -> values[lead + i] / Math.sqrt(energy));
    }

    /** A model that release 1.0 trained. */
    public static VectorModel firstModel() throws IOException {
        return VectorModel.load(new ByteArrayInputStream(
                Files.readAllBytes(Path.of("../fevq-cli/src/test/resources/golden/model.fevqm"))));
    }

    public static byte[] codes(VectorModel model, float[] vectors) {
        byte[] codes = new byte[vectors.length / model.width() * model.bytesPerVector()];
        IntStream.range(0, vectors.length / model.width())
                .parallel()
                .forEach(row -> model.encode(vectors, row * model.width(), codes, row * model.bytesPerVector()));
        return codes;
    }

    public static float[] decoded(VectorModel model, byte[] codes) {
        float[] vectors = new float[codes.length / model.bytesPerVector() * model.width()];
        for (int row = 0; row < vectors.length / model.width(); row++) {
            model.decode(codes, row * model.bytesPerVector(), vectors, row * model.width());
        }
        return vectors;
    }
}
