package io.fevq.codec.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ByteFloatsTest {
    @Test
    void theEndsAreThoseOfTheSpecification() {
        assertThat(List.of(
                        ByteFloats.E4M3.value(0x7E),
                        ByteFloats.E4M3.value(1),
                        ByteFloats.E4M3.value(0xB8),
                        ByteFloats.E4M3.value(0x7F)))
                .containsExactly(448f, 0x1p-9f, -1f, Float.NaN);
        for (int pattern = 0; pattern < 256; pattern++) {
            assertThat((Float) ByteFloats.E5M2.value(pattern)).isEqualTo((Float) HalfFloats.fromHalf(pattern << 8));
        }
    }

    @Test
    void narrowingFindsTheNearestValueAndOfTwoTheEvenOne() {
        for (ByteFloats type : ByteFloats.values()) {
            for (int pattern = 0; Float.isFinite(type.value(pattern + 1)); pattern++) {
                double middle = (type.value(pattern) + type.value(pattern + 1)) / 2.0;
                assertThat(List.of(
                                type.pattern(Math.nextDown(middle)),
                                type.pattern(middle),
                                type.pattern(-Math.nextUp(middle))))
                        .containsExactly(pattern, pattern + pattern % 2, pattern + 129);
            }
            assertThat(type.value(type.pattern(1e30))).isEqualTo(type == ByteFloats.E4M3 ? 448f : 57344f);
        }
    }
}
