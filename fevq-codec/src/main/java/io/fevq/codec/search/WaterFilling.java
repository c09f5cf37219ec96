package io.fevq.codec.search;

import io.fevq.codec.kernel.Log2;

/** Reverse water-filling: what an ideal coder would make of components of given variances. For the encoder's estimates. */
public final class WaterFilling {
    /** A component is worth coding from this multiple of the water level up. */
    public static final double WORTH_CODING = 1.7;

    private WaterFilling() {}

    /** The base-2 logarithm of the error variance at which the runs take the given bits. */
    public static double logLevel(Runs runs, double bits) {
        double level = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < 32; round++) {
            double logs = 0;
            double values = 0;
            for (int run = 0; run < runs.count(); run++) {
                double log = Log2.of(runs.variance(run));
                if (runs.energy(run) > 0 && log > level) {
                    logs += runs.length(run) * log;
                    values += runs.length(run);
                }
            }
            double next = values == 0 ? Math.max(level, -200) : (logs - 2 * Math.max(bits, 1)) / values;
            if (next <= level + 0.01) {
                return next;
            }
            level = next;
        }
        return level;
    }

    /**
     * Bits plus error, the error priced in bits, for one value coded under a model of its variance.
     *
     * @param variance the true variance over the water level
     * @param logModel the base-2 logarithm of the modelled variance over the water level
     */
    public static double cost(double variance, double logModel) {
        return logModel < 0.77
                ? Log2.HALF_NAT * variance / 1.11
                : logModel / 2 + Log2.HALF_NAT * variance * Log2.pow(-logModel);
    }

    /** The cost when the model is right. */
    public static double cost(double variance) {
        return variance < WORTH_CODING ? Log2.HALF_NAT * variance / 1.11 : Log2.of(variance) / 2 + Log2.HALF_NAT;
    }
}
