package io.fevq.shaping;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/** Memoryless sources of mean zero and variance one. */
public enum Source {
    /** The normal distribution. */
    GAUSSIAN,
    /** The two-sided exponential distribution. */
    LAPLACIAN,
    /** The uniform distribution. */
    UNIFORM;

    /** Returns values that depend on the seed alone, on every JVM. */
    public double[] sample(int count, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        double[] values = new double[count];
        Arrays.setAll(values, i -> switch (this) {
            case GAUSSIAN -> random.nextGaussian();
            case LAPLACIAN -> StrictMath.log(1 - random.nextDouble()) * (random.nextBoolean() ? 1 : -1) / Math.sqrt(2);
            case UNIFORM -> (random.nextDouble() - 0.5) * Math.sqrt(12);
        });
        return values;
    }
}
