package io.fevq.bench;

import java.util.SplittableRandom;

/** Seeded inputs. */
final class Inputs {
    private Inputs() {}

    static float[] gaussian(int count) {
        SplittableRandom random = new SplittableRandom(1);
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }
}
