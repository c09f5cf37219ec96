package io.fevq.codec.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The vector kernels against the scalar ones, bit for bit, at awkward lengths and offsets. */
class KernelTwinsTest {
    private static final int SIZE = 2200;
    private final Kernels scalar = ScalarKernels.INSTANCE;
    private final Kernels vector = KernelChoice.best();

    private static float[] anyFloats(Random random, int maxExponent) {
        float[] extremes = {0, -0f, Float.MIN_VALUE, 0.5f, -1.5f, 256, -768};
        return Fixtures.floats(
                SIZE,
                i -> random.nextInt(9) == 0
                        ? extremes[random.nextInt(extremes.length)]
                        : Math.scalb(random.nextDouble(-1, 1), random.nextInt(-8, maxExponent)));
    }

    private <T> void assertSame(Function<Kernels, T> work) {
        assertThat(work.apply(vector)).isEqualTo(work.apply(scalar));
    }

    private void assertSameFloats(float[] start, BiConsumer<Kernels, float[]> work) {
        assertSame(kernels -> {
            float[] values = start.clone();
            work.accept(kernels, values);
            return values;
        });
    }

    private void assertSameInts(BiConsumer<Kernels, int[]> work) {
        assertSame(kernels -> {
            int[] values = new int[SIZE];
            work.accept(kernels, values);
            return values;
        });
    }

    @Test
    void theVectorKernelsAreUnderTest() {
        assertThat(vector.name()).startsWith("vector");
    }

    @Property(tries = 150, seed = "1")
    void elementwiseKernelsAgree(
            @ForAll long seed, @ForAll @IntRange(max = 2100) int count, @ForAll @IntRange(max = 40) int from) {
        Random random = new Random(seed);
        float[] values = anyFloats(random, 30);
        float[] others = anyFloats(random, 30);
        assertSame(kernels -> kernels.peak(values, from, count));
        assertSame(kernels -> kernels.energy(values, from, count));
        assertSame(kernels -> {
            int[] result = new int[3];
            kernels.survey(values, count, result);
            return result;
        });
        assertSameFloats(
                values,
                (kernels, out) -> kernels.clamp(
                        out,
                        count,
                        Kernels.rank(Float.floatToRawIntBits(-3.5f)),
                        Kernels.rank(Float.floatToRawIntBits(0.5f))));
        assertSameFloats(values, (kernels, out) -> kernels.lift(out, 1100, from, 3, count / 2, -0.3f));
        assertSameFloats(others, (kernels, out) -> kernels.affine(values, from, out, 3, count, 0.3f, 1.7f));
        assertSameFloats(others, (kernels, out) -> kernels.multiplyAdd(values, -0.7f, others, out, count));
        assertSame(kernels -> {
            int[] targets = new int[SIZE];
            kernels.fix(values, from, targets, 5, count, 1);
            return targets;
        });
        int[] symbols = random.ints(SIZE, -(1 << 21), 1 << 21).toArray();
        assertSameFloats(others, (kernels, out) -> kernels.widen(symbols, from, out, 2, count, -0.5f, 0.3f));
        assertSame(kernels -> kernels.dot(values, others, from, count));
        assertSame(kernels -> kernels.dot(values, others, 0, from, count));
        int[] small = random.ints(SIZE, -20, 20).toArray();
        assertSame(kernels -> {
            int[] places = new int[SIZE];
            return Arrays.copyOf(places, kernels.under(small, from, count, -19, places));
        });
        assertSameInts((kernels, out) -> kernels.tokens(symbols, from, out, 3, count, 15, -20, 40));
        assertSameInts((kernels, out) -> kernels.pairTokens(small, from, out, 3, count / 2));
        assertSameInts((kernels, out) -> kernels.field(symbols, from, out, 3, count, 7, 31, -16));
        assertSameFloats(others, (kernels, out) -> kernels.scaleTile(values, from, out, 9, others));
        int[] moves = random.ints(count, 0, 999 * 999)
                .map(draw -> draw / 999 << 16 | draw % 999)
                .toArray();
        assertSameFloats(others, (kernels, out) -> kernels.move(values, moves, out, others));
        assertSameFloats(others, (kernels, out) -> kernels.mixTile(values, from, out, 9));
        int[] states = random.ints(SIZE, 0, 4096 * 13)
                .map(draw -> draw / 13 << 8 | draw % 13)
                .toArray();
        assertSame(kernels -> {
            long[] pairs = new long[SIZE];
            pairs[SIZE - 1] = kernels.pair(states, 1 + from % 2 * 3, count, pairs);
            return pairs;
        });
    }

    @Property(tries = 150, seed = "5")
    void productsAgreeWithEachOtherAndWithDoubles(
            @ForAll @IntRange(min = 1, max = 13) int rows,
            @ForAll @IntRange(min = 1, max = 40) int inner,
            @ForAll @IntRange(min = 1, max = 40) int columns) {
        float[] left = Fixtures.gaussian(rows * inner, rows);
        double[][] right = new double[inner][columns];
        IntStream.range(0, inner)
                .forEach(k -> Arrays.setAll(right[k], j -> Math.abs(k - j) < 9 ? Math.sin(k + 3.0 * j) : 0));
        float[] expected = Fixtures.floats(
                rows * columns,
                at -> IntStream.range(0, inner)
                        .mapToDouble(k -> left[at / columns + k * rows] * right[k][at % columns])
                        .sum());
        assertSame(kernels -> {
            float[] out = Matrix.storage(expected.length);
            kernels.multiply(left, 1, rows, rows, Matrix.of(right, false), out);
            float[] product = Arrays.copyOf(out, expected.length);
            assertThat(product).containsExactly(expected, within(1e-4f));
            return product;
        });
        Reflections steps = new Reflections();
        IntStream.range(0, inner).forEach(k -> steps.add(k, k + 1 + k % 3, Math.cos(k), Math.sin(k)));
        assertSameFloats(
                Fixtures.gaussian(SIZE, 1),
                (kernels, out) -> kernels.reflect(out, rows % 3 == 0 ? columns : 32, steps, rows % 2 == 0));
    }

    @Property(tries = 60, seed = "2")
    void butterfliesAgreeAndInvert(@ForAll long seed, @ForAll @IntRange(max = 10) int order) {
        Random random = new Random(seed);
        float[] values = anyFloats(random, 1);
        float[] signs = Fixtures.floats(1024, i -> random.nextBoolean() ? 1 : -1);
        float norm = (float) Math.pow(2, -order / 2.0);
        assertSameFloats(values, (kernels, out) -> kernels.mix(out, 7, 1 << order, signs, norm));
        assertSameFloats(values, (kernels, out) -> kernels.unmix(out, 7, 1 << order, signs, norm));
        float[] back = values.clone();
        vector.mix(back, 7, 1 << order, signs, norm);
        vector.unmix(back, 7, 1 << order, signs, norm);
        assertThat(back).containsExactly(values, within(1e-3f));
    }

    @Property(tries = 80, seed = "3")
    void searchesAndWalksAgree(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 8) int memory,
            @ForAll @IntRange(min = 1, max = 50) int steps) {
        Random random = new Random(seed);
        Trellis trellis = new Trellis(memory, random.nextBoolean());
        int range = 1 << random.nextInt(1, 28);
        int[] targets = random.ints(SIZE, -range, range).toArray();
        int[] symbols = new int[SIZE];
        assertSame(kernels -> {
            kernels.search(trellis, targets, symbols, 16, steps, new Survivors());
            return symbols.clone();
        });
        assertSame(kernels -> {
            int[] levels = symbols.clone();
            kernels.walk(trellis, levels, 16, steps);
            return levels;
        });
    }

    @Property(tries = 12, seed = "4")
    void theSearchFindsWhatBruteForceFinds(@ForAll long seed, @ForAll @IntRange(min = 2, max = 8) int memory) {
        int steps = Trellis.CHUNK + 1;
        Trellis trellis = new Trellis(memory, true);
        int[] targets = new Random(seed).ints(steps, -2000, 2000).toArray();
        double best = Double.POSITIVE_INFINITY;
        for (int path = 0; path < 1 << steps; path++) {
            double error = 0;
            for (int step = 0, state = 0; step < steps; step++) {
                int branch = path >> step & 1;
                double miss = targets[step] / 128.0 + 0.5 - (state & 1) - 2 * branch;
                error += Math.pow(miss - 4 * Math.rint(miss / 4), 2);
                state = trellis.next(state, branch);
            }
            best = Math.min(best, error);
        }
        int[] levels = new int[steps];
        ScalarTrellis.search(trellis, targets, levels, 0, 1, steps, new Survivors());
        ScalarTrellis.walk(trellis, levels, 0, 1, steps);
        assertThat(IntStream.range(0, steps)
                        .mapToDouble(i -> Math.pow(targets[i] / 128.0 + 0.5 - levels[i], 2))
                        .sum())
                .isCloseTo(best, within(1e-9));
    }
}
