package io.fevq.codec.mask;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Fixtures;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.values.RawValues;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaskTest {
    private static Scan scan(ArraySource array, Spool spool) throws IOException {
        return Scan.of(
                array,
                new MaskRules(OptionalDouble.of(-999), false, false),
                ScalarKernels.INSTANCE,
                2,
                spool,
                done -> {});
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.0001, 0.05, 0.5, 0.999})
    void anyRangeIsFlaggedAndRestored(double share) throws IOException {
        Random random = new Random(1);
        float[] specials = {Float.NaN, Float.NEGATIVE_INFINITY, -999, Float.intBitsToFloat(0x7FC01234)};
        float[] values = Fixtures.gaussian(150_000, 1);
        for (int i = 0; i < values.length; i++) {
            values[i] = random.nextDouble() < share ? specials[random.nextInt(specials.length)] : values[i];
        }
        try (Spool spool = new Spool()) {
            MaskReader mask =
                    new MaskReader(scan(ArraySource.of("", values), spool).mask(), values.length);
            for (int first : new int[] {65_000, 0, 148_000}) {
                boolean[] flags = new boolean[2000];
                RawValues restored = new RawValues(DataType.FLOAT32, flags.length);
                mask.flag(first, flags.length, flags, 0);
                mask.restore(first, flags.length, restored);
                for (int i = 0; i < flags.length; i++) {
                    float value = values[first + i];
                    assertThat(flags[i]).isEqualTo(!Float.isFinite(value) || value == -999);
                    assertThat((int) restored.pattern(i)).isEqualTo(flags[i] ? Float.floatToRawIntBits(value) : 0);
                }
            }
        }
    }

    @Test
    void ordinaryValuesNeedNoMaskAndAFillValueIsNoticed() throws IOException {
        float[] values = Fixtures.gaussian(100_000, 1);
        values[5] = -9999;
        values[99_000] = -9999;
        try (Spool spool = new Spool()) {
            Scan scan = scan(ArraySource.of("", values), spool);
            assertThat(scan.mask().size()).isZero();
            assertThat(scan.census().suspectedFill()).hasValue(-9999);
        }
    }
}
