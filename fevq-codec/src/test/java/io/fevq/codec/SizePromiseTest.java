package io.fevq.codec;

import static io.fevq.codec.Fixtures.bytes;
import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Whatever the values, the file fits and decodes, or the refusal names a budget that works. */
class SizePromiseTest {
    private static final List<DataType> TYPES = List.of(
            DataType.FLOAT16,
            DataType.BFLOAT16,
            DataType.FLOAT32,
            DataType.FLOAT64,
            DataType.of(DataType.Kind.COMPLEX, 64),
            DataType.of(DataType.Kind.SIGNED, 24),
            DataType.of(DataType.Kind.UNSIGNED, 8),
            DataType.of(DataType.Kind.SIGNED, 64),
            DataType.of(DataType.Kind.UNSIGNED, 64));

    private static ArraySource anyArray(Random random, String name) throws IOException {
        long[] shape =
                random.longs(random.nextInt(4), 0, 1 + random.nextInt(45)).toArray();
        ArrayInfo info = new ArrayInfo(name, TYPES.get(random.nextInt(TYPES.size())), shape);
        byte[] bytes = new byte[(int) info.bytes()];
        if (random.nextInt(3) == 0) {
            random.nextBytes(bytes);
            return ArraySource.of(info, bytes);
        }
        int kind = random.nextInt(5);
        double scale = Math.pow(10, random.nextInt(7) - 2);
        double[] values = new double[(int) info.values()];
        Arrays.setAll(
                values,
                i -> scale
                        * switch (kind) {
                            case 0 -> random.nextGaussian();
                            case 1 -> Math.tan(random.nextDouble() * Math.PI);
                            case 2 -> random.nextInt(50) == 0 ? 1 : 0;
                            case 3 -> random.nextInt(9) == 0 ? Double.NaN : 100 + Math.sin(i * 0.01);
                            default -> i;
                        });
        if (info.type().isInteger()) {
            Arrays.setAll(
                    values,
                    i -> Double.isNaN(values[i])
                            ? 0
                            : Math.abs(values[i]) % Math.scalb(0.99, info.type().bits() - 1));
        } else {
            Arrays.setAll(values, i -> info.type().bits() == 16 ? values[i] % 65000 : values[i]);
        }
        return ArraySource.of(info, bytes(Fixtures.typed(info.type(), values, shape)));
    }

    private static Compressor anySettings(Compressor compressor, long seed) {
        Random random = new Random(seed);
        Compressor set = compressor
                .withEffort(random.nextBoolean() ? Effort.DEFAULT : Effort.FAST)
                .withTransform(Transform.values()[random.nextInt(Transform.values().length)]);
        return random.nextInt(4) == 0 ? set.withBlockRows(1 + random.nextInt(5)) : set;
    }

    private static ArraySource[] anyArrays(Random random) throws IOException {
        ArraySource[] arrays = new ArraySource[random.nextBoolean() ? 1 : 1 + random.nextInt(4)];
        for (int i = 0; i < arrays.length; i++) {
            arrays[i] = anyArray(random, Integer.toString(i));
        }
        return arrays;
    }

    @Property(tries = 400, seed = "1")
    void aRateIsKept(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ArraySource[] arrays = anyArrays(random);
        double bits = 0.1 * Math.pow(400, random.nextDouble());
        byte[] file;
        try {
            file = compress(anySettings(Compressor.atBits(bits), seed), arrays);
        } catch (BudgetTooSmallException refusal) {
            assertThat(refusal.leastBits()).isGreaterThan(bits);
            bits = refusal.leastBits();
            file = compress(anySettings(Compressor.atBits(bits), seed), arrays);
        }
        long values =
                Stream.of(arrays).mapToLong(array -> array.info().values()).sum();
        int names = 4 + 3 * arrays.length;
        assertThat((long) file.length)
                .isLessThanOrEqualTo((long) (values * bits / 8) + 256 + 96L * arrays.length + names);
        assertSameKind(arrays, file);
    }

    @Property(tries = 200, seed = "2")
    void aSizeIsKept(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ArraySource[] arrays = anyArrays(random);
        long size = (long) Math.pow(40000, random.nextDouble());
        byte[] file;
        try {
            file = compress(anySettings(Compressor.atSize(size), seed), arrays);
        } catch (BudgetTooSmallException refusal) {
            assertThat(refusal.leastBytes()).isGreaterThan(size);
            size = refusal.leastBytes();
            file = compress(anySettings(Compressor.atSize(size), seed), arrays);
        }
        assertThat((long) file.length).isLessThanOrEqualTo(size);
        assertSameKind(arrays, file);
    }

    @Property(tries = 60, seed = "3")
    void aQualityIsKept(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ArraySource array = anyArray(random, "");
        double decibels = 3 + 80 * random.nextDouble();
        StoredArray stored = open(compress(anySettings(Compressor.atSnr(decibels), seed), array));
        assertThat(Distortion.between(array, stored, OptionalDouble.empty()).snrDb())
                .isGreaterThan(decibels - 1e-3);
    }

    private static void assertSameKind(ArraySource[] arrays, byte[] file) throws IOException {
        for (ArraySource array : arrays) {
            StoredArray stored = FevqFile.open(file).array(array.info().name());
            assertThat(stored.info()).isEqualTo(array.info());
            assertThat(Distortion.between(array, stored, OptionalDouble.empty()).mismatches())
                    .isZero();
        }
    }

    @Test
    void aLargeArrayAtItsOwnWidthIsExactAndStillFits() throws IOException {
        float[] values = gaussian(3_000_000, 1);
        byte[] file = Compressor.atBits(32).compress(values, 3000, 1000);
        assertThat(file.length).isLessThanOrEqualTo(4 * values.length + 352);
        assertThat(open(file).rows(2500, 2502).toFloats()).isEqualTo(Arrays.copyOfRange(values, 2_500_000, 2_502_000));
    }
}
