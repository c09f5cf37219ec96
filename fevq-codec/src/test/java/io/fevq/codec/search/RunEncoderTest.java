package io.fevq.codec.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.kernel.Trellis;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunEncoderTest {
    private static final Kernels KERNELS = ScalarKernels.INSTANCE;

    /** Runs of 2,048 Gaussian coefficients, each an octave under the one before. */
    private static float[] falling(int count, Runs runs) {
        float[] noise = Fixtures.gaussian(2048 * count, 1);
        float[] values = Fixtures.floats(noise.length, i -> Math.scalb(noise[i], -i / 2048));
        for (int run = 0; run < count; run++) {
            runs.add(2048, -8 * run, KERNELS.energy(values, 2048 * run, 2048));
        }
        return values;
    }

    @ParameterizedTest
    @CsvSource({"0, 1.7", "3, 0.65", "8, 0.4"})
    void theBudgetIsFilledAndTheErrorIsNearThatOfWaterFilling(int memory, double gap) {
        Runs runs = new Runs();
        float[] values = falling(4, runs);
        Tuning tuning = new Tuning(new Trellis(memory, true), memory <= Tuning.MAX_PAIRED_MEMORY, null, 0, 0);
        int budget = 5 * values.length;
        BitWriter out = new BitWriter();
        assertThat(new RunEncoder(tuning, KERNELS, values.length).encode(runs, values, 0, budget, out))
                .isTrue();
        assertThat(out.position()).isBetween(budget - values.length / 80, budget);

        BitReader in = new BitReader();
        in.open(out.toByteArray(), 0, out.toByteArray().length, AnsDecoder.overrun(values.length));
        float[] levels = new float[values.length];
        Step step = new Step();
        new RunDecoder(tuning, KERNELS, values.length).decode(in, runs, levels, step);
        double error = IntStream.range(0, values.length)
                .mapToDouble(i -> Math.pow(values[i] - levels[i] * Math.scalb(step.mantissa(), step.exponent()), 2))
                .average()
                .orElseThrow();
        // The geometric mean of the variances is 2^-3, and five bits divide it by 2^10.
        assertThat(10 * Math.log10(error / 0x1p-13)).isBetween(0.0, gap);
    }

    @Test
    void aBudgetUnderTheHeaderWritesNothing() {
        Runs runs = new Runs();
        float[] values = falling(1, runs);
        BitWriter out = new BitWriter();
        assertThat(new RunEncoder(new Tuning(new Trellis(3, true), true, null, 0, 0), KERNELS, values.length)
                        .encode(runs, values, 0, 10, out))
                .isFalse();
        assertThat(out.position()).isZero();
    }

    @Test
    void componentsUnderTheWaterGetNoBits() {
        Runs runs = new Runs();
        runs.add(10, 0, 10 * 64.0);
        runs.add(10, 0, 10 * 0.5);
        assertThat(WaterFilling.logLevel(runs, 20)).isCloseTo(2, within(0.01));
    }

    @Test
    void theSearchFindsTheNearestPathOfAll() {
        Trellis trellis = new Trellis(2, true);
        Random random = new Random(1);
        for (int round = 0; round < 5; round++) {
            PathFinder finder = new PathFinder(trellis, KERNELS, 6);
            System.arraycopy(random.ints(6, -300, 300).toArray(), 0, finder.targets, 0, 6);
            int[] found = PathFinder.newSymbols(6);
            finder.find(found, 6);
            double least = IntStream.range(0, 117_649)
                    .mapToDouble(code -> distance(
                            finder,
                            IntStream.range(0, 6)
                                    .map(i -> code / (int) Math.pow(7, i) % 7 - 3)
                                    .toArray()))
                    .min()
                    .orElseThrow();
            assertThat(distance(finder, found)).isCloseTo(least, within(1e-9));
        }
    }

    private static double distance(PathFinder finder, int[] symbols) {
        int[] levels = symbols.clone();
        finder.walk(levels, 6);
        double sum = 0;
        for (int i = 0; i < 6; i++) {
            sum += Math.pow(levels[i] - 0.5 - finder.targets[i] / 128.0, 2);
        }
        return sum;
    }
}
