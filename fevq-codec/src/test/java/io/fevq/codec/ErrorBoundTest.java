package io.fevq.codec;

import static io.fevq.codec.Fixtures.bytes;
import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bound on every value, checked in exact arithmetic on hostile arrays. */
class ErrorBoundTest {
    private static final List<DataType> TYPES = List.of(
            DataType.FLOAT16,
            DataType.BFLOAT16,
            DataType.FLOAT32,
            DataType.FLOAT64,
            DataType.of(DataType.Kind.COMPLEX, 64),
            DataType.of(DataType.Kind.SIGNED, 8),
            DataType.of(DataType.Kind.UNSIGNED, 16),
            DataType.of(DataType.Kind.SIGNED, 24),
            DataType.of(DataType.Kind.SIGNED, 64),
            DataType.of(DataType.Kind.UNSIGNED, 64));

    /** Smooth, noisy or stepped values on any scale, with some replaced by any bits at all, by zero, or by one fill value. */
    private static ArraySource hostile(Random random) throws IOException {
        int rank = 1 + random.nextInt(4);
        long[] shape = random.longs(rank, 1, 2 + (long) Math.pow(random.nextInt(6) == 0 ? 150_000 : 5000, 1.0 / rank))
                .toArray();
        ArrayInfo info = new ArrayInfo("", TYPES.get(random.nextInt(TYPES.size())), shape);
        int kind = random.nextInt(4);
        int bits = info.type().valueType().bits();
        double largest =
                info.type().isInteger() ? Math.scalb(0.2, bits - 1) : bits == 16 ? 1e4 : bits == 32 ? 1e37 : 1e307;
        double scale = random.nextBoolean()
                ? Math.min(largest, 100)
                : Math.pow(largest, random.nextDouble(info.type().isInteger() ? 0 : -1.1, 1));
        double offset = info.type().kind() == DataType.Kind.UNSIGNED || random.nextBoolean() ? 2 : 0;
        long width = shape[rank - 1];
        double[] values = LongStream.range(0, info.values())
                .mapToDouble(i -> scale
                        * (offset
                                + switch (kind) {
                                    case 0 -> Math.sin(i % width * 0.05) * Math.cos(i / width * 0.07);
                                    case 1 -> random.nextDouble(-1, 1);
                                    case 2 -> Math.max(0, Math.rint(40 * Math.sin(i * 0.01)) / 40);
                                    default -> Math.pow(random.nextDouble(-1, 1), 9);
                                }))
                .toArray();
        byte[] bytes = bytes(Fixtures.typed(info.type(), values, shape));
        byte[] fill = new byte[bits / 8];
        random.nextBytes(fill);
        double share = new double[] {0, 0, 0.002, 0.05, 1}[random.nextInt(5)];
        int spoiler = random.nextInt(3);
        for (int at = 0; at < bytes.length; at += fill.length) {
            if (random.nextDouble() < share) {
                if (spoiler == 0) {
                    random.nextBytes(fill);
                }
                System.arraycopy(spoiler == 1 ? new byte[8] : fill, 0, bytes, at, fill.length);
            }
        }
        return ArraySource.of(info, bytes);
    }

    /** Each value exactly, and null for one that is not finite. */
    private static List<BigDecimal> exactly(ArraySource array) throws IOException {
        DataType type = array.info().type();
        if (!type.isInteger() || type.bits() < 64) {
            return Arrays.stream(array.toDoubles())
                    .mapToObj(value -> Double.isFinite(value) ? new BigDecimal(value) : null)
                    .toList();
        }
        ByteBuffer in = ByteBuffer.wrap(bytes(array)).order(LITTLE_ENDIAN);
        return LongStream.generate(in::getLong)
                .limit(array.info().values())
                .mapToObj(value -> new BigDecimal(
                        type.kind() == DataType.Kind.SIGNED ? Long.toString(value) : Long.toUnsignedString(value)))
                .toList();
    }

    private static Compressor anySettings(Compressor compressor, Random random) {
        Compressor set = compressor.withTransform(
                random.nextBoolean() ? Transform.AUTO : Transform.values()[random.nextInt(Transform.values().length)]);
        return switch (random.nextInt(8)) {
            case 0 -> set.withEvenBlocks();
            case 1 -> set.withBlockRows(50 + random.nextInt(500));
            case 2 -> set.withEffort(Effort.FAST);
            default -> set;
        };
    }

    @Property(tries = 250, seed = "1")
    void everyValueIsWithinTheBoundAndTheRange(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ArraySource array = hostile(random);
        List<BigDecimal> before = exactly(array);
        List<BigDecimal> sorted =
                before.stream().filter(Objects::nonNull).sorted().toList();
        boolean relative = random.nextInt(3) == 0;
        double typical = sorted.isEmpty()
                ? 1
                : Math.max(sorted.get(sorted.size() * 3 / 4).abs().doubleValue(), 1e-300);
        double bound = Math.min(
                1e308,
                Math.pow(10, random.nextInt(4) == 0 ? random.nextDouble(-17, 2) : random.nextDouble(-4, 0))
                        * (relative ? 1 : typical));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report report = anySettings(
                        relative ? Compressor.atMaxRelativeError(bound) : Compressor.atMaxError(bound), random)
                .compress(Dataset.of(array), out);
        List<BigDecimal> after = exactly(open(out.toByteArray()));
        BigDecimal size = new BigDecimal(bound);
        assertThat(IntStream.range(0, before.size())
                        .filter(i -> {
                            BigDecimal x = before.get(i);
                            BigDecimal y = after.get(i);
                            return x == null || y == null
                                    ? !Objects.equals(x, y)
                                    : x.subtract(y).abs().compareTo(relative ? size.multiply(x.abs()) : size) > 0
                                            || y.compareTo(sorted.get(0)) < 0
                                            || y.compareTo(sorted.get(sorted.size() - 1)) > 0;
                        })
                        .limit(5))
                .as("%s within %s", array, bound)
                .isEmpty();
        assertThat(out.size()).isLessThan((int) array.info().bytes() + 200);
        report.verify(Dataset.of(array), FevqFile.open(out.toByteArray()));
    }

    @Property(tries = 150, seed = "2")
    void aBoundOfZeroGivesTheSameBits(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        ArraySource array = hostile(random);
        assertThat(bytes(open(compress(anySettings(Compressor.atMaxError(0), random), array))))
                .isEqualTo(bytes(array));
    }

    @Test
    void negativeZerosAreNotLost() throws IOException {
        float[] noise = gaussian(40_000, 1);
        ArraySource array =
                ArraySource.of("", floats(noise.length, i -> noise[i] * (i % 3 == 0 && i > 1000 ? 1 : 0)), 400, 100);
        assertThat(bytes(open(compress(Compressor.atMaxError(0), array)))).isEqualTo(bytes(array));
    }

    @Test
    void noiseTakesItsEntropy() {
        float[] noise = gaussian(100_000, 1);
        double entropy = Math.log(Math.sqrt(2 * Math.PI * Math.E) / 0.02) / Math.log(2);
        assertThat(8.0 * Compressor.atMaxError(0.01).compress(noise).length / noise.length)
                .isBetween(entropy, entropy + 0.08);
    }

    @Test
    void aRecordingTakesTheEntropyOfItsInnovations() throws IOException {
        float[] noise = gaussian(80_000, 1);
        double[] sound = new double[noise.length];
        for (int i = 4; i < sound.length; i++) {
            sound[i] = Math.rint(
                    i % 2 == 0
                            ? 1.8 * sound[i - 2] - 0.9 * sound[i - 4] + 50 * noise[i]
                            : 0.7 * sound[i - 1] + 50 * noise[i]);
        }
        byte[] file = compress(
                Compressor.atMaxError(0),
                Fixtures.typed(DataType.of(DataType.Kind.SIGNED, 16), sound, sound.length / 2, 2));
        double entropy = Math.log(Math.sqrt(2 * Math.PI * Math.E) * 50) / Math.log(2);
        assertThat(8.0 * file.length / sound.length).isBetween(entropy, entropy + 0.15);
    }

    @Test
    void aSmoothFieldGoesThroughATransform() throws IOException {
        StoredArray array = open(Compressor.atMaxError(0.02)
                .compress(floats(90_000, i -> Math.sin(i / 300 * 0.11) * Math.cos(i % 300 * 0.07)), 300, 300));
        assertThat(array.method()).isIn("dct", "wavelet");
        assertThat(array.dataBytes()).isLessThan(90_000 / 40);
    }

    @Test
    void aSizeBesideTheBoundHoldsOrTheLeastIsNamed() {
        float[] noise = gaussian(300_000, 1);
        BudgetTooSmallException refusal = catchThrowableOfType(
                BudgetTooSmallException.class,
                () -> Compressor.atSize(1000).withMaxError(0.01).compress(noise));
        assertThat((long) Compressor.atSize(refusal.leastBytes())
                        .withMaxError(0.01)
                        .compress(noise)
                        .length)
                .isBetween(refusal.leastBytes() - 20, refusal.leastBytes());
        assertThat(Compressor.atBits(refusal.leastBits()).withMaxError(0.01).compress(noise).length)
                .isLessThanOrEqualTo((int) (noise.length * refusal.leastBits() / 8) + 352);
        assertThatThrownBy(() -> Compressor.atSize(refusal.leastBytes() - 1)
                        .withMaxError(0.01)
                        .compress(noise))
                .isInstanceOf(BudgetTooSmallException.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void aBoundMustBeOne(double bound) {
        assertThatThrownBy(() -> Compressor.atMaxError(bound)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void verifyingNoticesOneValueBeyondTheBound() throws IOException {
        float[] noise = gaussian(100_000, 1);
        Dataset dataset = Dataset.of(ArraySource.of("", noise));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Report report = Compressor.atMaxError(0.01).compress(dataset, out);
        noise[777] += 0.021f;
        assertThatThrownBy(() -> report.verify(dataset, FevqFile.open(out.toByteArray())))
                .hasMessageContaining("value 777");
    }

    @Test
    void aFewSpikesCostLittle() {
        float[] noise = Fixtures.gaussian(20_000, 1);
        float[] spiked = Fixtures.floats(noise.length, i -> i % 500 == 0 ? 1e4 + noise[i] : noise[i]);
        Compressor bounded = Compressor.atMaxError(0.1);
        assertThat(bounded.compress(spiked).length).isLessThan(bounded.compress(noise).length + 40 * 10);
    }

    @Test
    void aBoundCostsNoMoreThanNoLoss() {
        float[] noise = Fixtures.gaussian(20_000, 1);
        for (float[] values : List.of(
                Fixtures.floats(noise.length, i -> Math.rint(1000 * noise[i]) / 100),
                Fixtures.floats(noise.length, i -> noise[i % 700]))) {
            assertThat(Compressor.atMaxError(1e-4).compress(values).length)
                    .isLessThanOrEqualTo(Compressor.atMaxError(0).compress(values).length + 16);
        }
    }

    @Test
    void aCurveThatOnlyRisesIsNoReasonToRefuse() throws IOException {
        double[] curve = new Random(1).doubles(50_000).toArray();
        Arrays.parallelPrefix(curve, Double::sum);
        assertThat(Fixtures.compress(Compressor.atBits(1).withMaxError(1), ArraySource.of("", curve)))
                .hasSizeLessThan(curve.length / 8);
        assertThat(Fixtures.compress(Compressor.atSnr(40), ArraySource.of("", curve)))
                .hasSizeLessThan(2000);
    }
}
