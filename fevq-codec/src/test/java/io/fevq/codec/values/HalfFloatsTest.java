package io.fevq.codec.values;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HalfFloatsTest {
    private static double byDefinition(int bits) {
        int exponent = bits >> 10;
        return exponent == 0 ? Math.scalb((double) bits, -24) : Math.scalb(1024.0 + (bits & 1023), exponent - 25);
    }

    @Test
    void everyHalfWidensExactlyAndMidpointsRoundToEven() {
        for (int bits = 0; bits < 0x7BFF; bits++) {
            assertThat((double) HalfFloats.fromHalf(bits)).isEqualTo(byDefinition(bits));
            float middle = (float) ((byDefinition(bits) + byDefinition(bits + 1)) / 2);
            assertThat(new int[] {
                        HalfFloats.toHalf(Math.nextDown(middle)),
                        HalfFloats.toHalf(middle),
                        HalfFloats.toHalf(Math.nextUp(middle))
                    })
                    .containsExactly(bits, bits + (bits & 1), bits + 1);
        }
    }

    @Test
    void finiteValuesStayFinite() {
        assertThat(HalfFloats.fromHalf(HalfFloats.toHalf(-1e9f))).isEqualTo(-65504);
        assertThat(HalfFloats.fromBrain(HalfFloats.toBrain(Float.MAX_VALUE))).isFinite();
        assertThat(HalfFloats.fromHalf(HalfFloats.toHalf(Float.NaN))).isNaN();
    }
}
