package io.fevq.codec.transform.dct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import io.fevq.codec.kernel.KernelChoice;
import io.fevq.codec.kernel.Matrix;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class AxisTest {
    @Property(tries = 120, seed = "1")
    void theFastAlgorithmIsTheMatrixAndBothInvert(
            @ForAll @IntRange(min = 1, max = 200) int extent,
            @ForAll @IntRange(max = 7) int order,
            @ForAll @IntRange(min = 1, max = 5) int lines,
            @ForAll Lap lap) {
        int count = extent * lines;
        float[] values = Fixtures.gaussian(count, extent);
        float[][] results = {Matrix.storage(count), Matrix.storage(count)};
        Axis[] axes = {
            new ShortAxis(extent, 1 << order, lap, KernelChoice.best()),
            new LongAxis(extent, 1 << order, lap, KernelChoice.best())
        };
        for (int i = 0; i < 2; i++) {
            axes[i].apply(values.clone(), results[i], count, false);
            float[] coefficients = results[i];
            float[] back = Matrix.storage(count);
            axes[i].apply(
                    Fixtures.floats(count, at -> coefficients[at % lines * extent + at / lines]), back, count, true);
            assertThat(Fixtures.floats(count, at -> back[at % lines * extent + at / lines]))
                    .containsExactly(values, within(1e-4f));
        }
        assertThat(Arrays.copyOf(results[1], count)).containsExactly(Arrays.copyOf(results[0], count), within(1e-4f));
    }
}
