package io.fevq.codec;

import static io.fevq.codec.Fixtures.bytes;
import static io.fevq.codec.Fixtures.compress;
import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralArraysTest {
    private final float[] first = gaussian(100000, 1);
    private final float[] second = floats(first.length, i -> 1e6 * first[first.length - 1 - i]);

    private FevqFile both(Compressor compressor, ArraySource third) throws IOException {
        return FevqFile.open(
                compress(compressor, ArraySource.of("first", first), ArraySource.of("second", second), third));
    }

    @Test
    void errorIsRelativeAndSmallTensorsGetTheirFloor() throws IOException {
        float[] bias = gaussian(300, 3);
        FevqFile file = both(Compressor.atBits(3), ArraySource.of("bias", bias));
        assertThat(snr(first, file.array("first").toFloats()))
                .isCloseTo(snr(second, file.array("second").toFloats()), within(0.5))
                .isGreaterThan(17.2);
        assertThat(snr(bias, file.array("bias").toFloats())).isGreaterThanOrEqualTo(45);
    }

    @Test
    void sixteenTimesTheWeightBuysTwoBitsAndInfinityIsExact() throws IOException {
        ArraySource kept = ArraySource.of("kept", floats(200000, i -> i % 7));
        Map<String, Double> weights = Map.of("first", 16.0, "second", 1.0, "kept", Double.POSITIVE_INFINITY);
        FevqFile file = both(Compressor.atBits(4).withImportance(weights::get), kept);
        assertThat(snr(first, file.array("first").toFloats())
                        - snr(second, file.array("second").toFloats()))
                .isCloseTo(12, within(0.6));
        assertThat(file.array("kept").method()).isEqualTo("deflated");
        assertThat(bytes(file.array("kept").rows(65000, 140000))).isEqualTo(bytes(kept.rows(65000, 140000)));
    }

    @Test
    void namesNotesMetadataAndOpaqueTypesReturn() throws IOException {
        ArrayInfo info = new ArrayInfo("nibbles é", DataType.opaque("fp4", 4), 3, 2).withNote("packed");
        Dataset dataset = new Dataset(List.of(ArraySource.of(info, new byte[] {1, 2, 3})), Map.of("author", "報告"));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Compressor.atBits(1).compress(dataset, out);
        FevqFile file = FevqFile.open(out.toByteArray());
        assertThat(file.dataset().metadata()).isEqualTo(dataset.metadata());
        assertThat(file.array().info()).isEqualTo(info);
        assertThat(bytes(file.array())).containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1.5, 2, 2.5, 3})
    void aSmoothArrayIsNotStarvedOfItsTransform(double bits) throws IOException {
        float[] ramp = floats(2000, i -> i * 0.05 - 50);
        float[] noise = gaussian(2000, 4);
        FevqFile file = FevqFile.open(
                compress(Compressor.atBits(bits), ArraySource.of("ramp", ramp), ArraySource.of("noise", noise)));
        assertThat(snr(ramp, file.array("ramp").toFloats()))
                .isGreaterThan(snr(noise, file.array("noise").toFloats()))
                .isGreaterThan(6 * bits);
    }

    @Test
    void aStarvedArrayIsNoWorseThanZeros() throws IOException {
        long least = catchThrowableOfType(
                        BudgetTooSmallException.class,
                        () -> Compressor.atSize(0).compress(gaussian(1000, 1)))
                .leastBytes();
        for (int extra = 0; extra < 30; extra++) {
            float[] values = gaussian(1000, extra);
            Compressor compressor = Compressor.atSize(least + extra).withEffort(Effort.values()[extra % 3]);
            assertThat(snr(
                            values,
                            FevqFile.open(compressor.compress(values)).array().toFloats()))
                    .isGreaterThan(-1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {256, -1, Double.NaN})
    void aStreamedValueThatItsTypeCannotHoldIsRefused(double value) {
        assertThatThrownBy(() -> Fixtures.typed(DataType.of(DataType.Kind.UNSIGNED, 8), new double[] {255.4, value}, 2))
                .hasMessageContaining("value 1 of the stream");
    }
}
