package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.knapsack.Solver;
import io.fevq.shaping.Quantizer;
import io.fevq.shaping.QuantizerDesigner;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantizerFileTest {
    @ParameterizedTest
    @ValueSource(ints = {5, 10, 83, 4001})
    void indicesArePackedBitToBitAndDecodeToTheDesignsLevels(int count) throws IOException {
        Quantizer quantizer = QuantizerDesigner.of(10, 5, 1.7).design(Source.GAUSSIAN.sample(4000, 1));
        double[] values = Source.GAUSSIAN.sample(count, 2);
        values[2] = Double.NaN;
        StoredArray stored = Fixtures.open(
                Fixtures.compress(Compressor.of(quantizer).withEffort(Effort.BEST), ArraySource.of("", values)));
        assertThat(stored.dataBytes()).isEqualTo(((count + 9) / 10 * 17 + 7) / 8);
        double[] expected = Arrays.copyOf(values, (count + 9) / 10 * 10);
        expected[2] = 0;
        for (int at = 0; at < count; at += 10) {
            quantizer.encode(expected, at, Solver.exact(), new byte[3], 0, expected);
        }
        expected[2] = Double.NaN;
        assertThat(stored.toDoubles()).isEqualTo(Arrays.copyOf(expected, count));
    }
}
