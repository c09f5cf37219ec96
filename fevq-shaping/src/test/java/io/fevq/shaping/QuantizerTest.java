package io.fevq.shaping;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fevq.knapsack.Counts;
import io.fevq.knapsack.Solver;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantizerTest {
    private static final int VALUES = 40_000;
    private static final double[] TRAINING = Source.GAUSSIAN.sample(VALUES, 1);
    private static final double[] FRESH = Source.GAUSSIAN.sample(VALUES, 2);
    private static final Quantizer PLAIN = QuantizerDesigner.of(64, 8, 2.5).design(TRAINING);

    private static double snr(Quantizer quantizer, double[] values) {
        return quantizer.evaluate(values, Solver.lp()).snrDb();
    }

    private static String json(Quantizer quantizer) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        quantizer.save(out);
        return out.toString(UTF_8);
    }

    private static Quantizer load(String json) throws IOException {
        return Quantizer.load(new ByteArrayInputStream(json.getBytes(UTF_8)));
    }

    @Test
    void withoutAConstraintItIsMaxsQuantizer() {
        double[] levels = QuantizerDesigner.of(8, 4, 2).design(TRAINING).levels(0);
        assertThat(levels).containsExactly(new double[] {-1.510, -0.4528, 0.4528, 1.510}, within(0.02));
    }

    @Test
    void theRateIsCountedAndTheErrorNearTheScalarBound() {
        assertThat(PLAIN.bitsPerValue()).isBetween(2.499, 2.5);
        assertThat(snr(PLAIN, FRESH)).isBetween(13.1, 13.52);
    }

    @ParameterizedTest
    @CsvSource({"LAPLACIAN, 9, 2, 10.4", "UNIFORM, 8, 2.5, 14.4", "GAUSSIAN, 3, 0.5, 1.8", "GAUSSIAN, 4, 0.75, 2.4"})
    void otherSourcesAndSizesWork(Source source, int levels, double bits, double least) {
        Quantizer quantizer = QuantizerDesigner.of(64, levels, bits).design(source.sample(VALUES, 1));
        assertThat(quantizer.bitsPerValue()).isLessThanOrEqualTo(bits);
        assertThat(snr(quantizer, source.sample(VALUES, 2))).isGreaterThan(least);
    }

    @Test
    void aSkewedSourceGetsAsymmetricLevels() {
        double[] skewed =
                Arrays.stream(TRAINING).map(value -> value * value - 1).toArray();
        double[] levels = QuantizerDesigner.of(32, 6, 1.5).design(skewed).levels(0);
        assertThat(levels[0]).isGreaterThan(-1);
        assertThat(levels[5]).isGreaterThan(4);
    }

    @Test
    void anAlphabetPerPositionGainsOnUnequalVariances() throws IOException {
        UnaryOperator<double[]> colored = values -> IntStream.range(0, VALUES)
                .mapToDouble(i -> values[i] * Math.pow(0.7, i % 8))
                .toArray();
        QuantizerDesigner designer = QuantizerDesigner.of(8, 15, 2);
        Quantizer own = designer.withAlphabetPerPosition().design(colored.apply(TRAINING));
        assertThat(snr(own, colored.apply(FRESH)))
                .isGreaterThan(snr(designer.design(colored.apply(TRAINING)), colored.apply(FRESH)) + 1.5);
        assertThat(json(load(json(own)))).isEqualTo(json(own));
    }

    @Test
    void pointsInThePlaneGainOnCorrelatedPairs() throws IOException {
        UnaryOperator<double[]> paired = values -> IntStream.range(0, VALUES)
                .mapToDouble(i -> values[i & -2] + 0.3 * values[i | 1] * (i % 2))
                .toArray();
        Quantizer plane = QuantizerDesigner.of(16, 32, 2).withDimension(2).design(paired.apply(TRAINING));
        assertThat(snr(plane, paired.apply(FRESH)))
                .isGreaterThan(
                        snr(QuantizerDesigner.of(32, 8, 2).design(paired.apply(TRAINING)), paired.apply(FRESH)) + 3);
        assertThat(json(load(json(plane)))).isEqualTo(json(plane));
    }

    @Test
    void indicesDecodeToWhatTheEncoderChose() {
        double[] values = Arrays.copyOf(FRESH, 128);
        values[3] = -1e300;
        double[] chosen = new double[128];
        double[] decoded = new double[128];
        byte[] packed = new byte[41];
        for (int block = 0; block < 2; block++) {
            PLAIN.encode(values, 64 * block, Solver.exact(), packed, 5 + 160 * block, chosen);
        }
        for (int block = 0; block < 2; block++) {
            PLAIN.decode(packed, 5 + 160 * block, decoded, 64 * block);
        }
        assertThat(decoded).isEqualTo(chosen);
        assertThat(decoded[3]).isEqualTo(PLAIN.levels(0)[0]);
    }

    @Test
    void onlyLevelsOfTheInputsSignAreSearched() {
        Evaluation counted = PLAIN.evaluate(FRESH, Solver.simplex().counting());
        assertThat(counted.mean(Counts.Kind.MULTIPLICATIONS) * 64)
                .isCloseTo(4 * (counted.mean(Counts.Kind.PIVOTS) * 64 + 1), within(1e-6));
        assertThat(counted.snrDb())
                .isLessThan(PLAIN.evaluate(FRESH, Solver.exact()).snrDb());
    }

    @Test
    void impossibleDesignsNameASettingThatWorks() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> QuantizerDesigner.of(64, 4, 2.5).design(TRAINING))
                .withMessageContaining("at least 6 levels");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> QuantizerDesigner.of(4096, 64, 5).design(TRAINING))
                .withMessageContaining("a length of up to");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"budget\" : |\"budget\" : 1|or a budget of",
                "\"version\" : 1|\"version\" : 2|too new",
                "\"costs\" : \\[|\"costs\" : [ 1,|8 levels but 9 costs",
                "\"costs\" : \\[ \\d+|\"costs\" : [ 0.5|line 8",
                "fevq-quantizer|other|not a quantiser design",
                "\"length\"|\"size\"|no \"length\"",
                "}|,|not valid JSON"
            })
    void anEditedDesignIsRefusedWithTheCause(String pattern, String edit, String cause) {
        assertThatThrownBy(() -> load(json(PLAIN).replaceFirst(pattern + " ?", edit)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(cause);
    }
}
