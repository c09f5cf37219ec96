package io.fevq.codec.prefix;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;

/** What a profile would make of some coefficients, from their energies alone. Reused. */
final class Forecast {
    /** The base-2 logarithm of the step that fills the code, in the coefficients' units. */
    double logStep;

    /** The sum of squared errors. */
    double error;

    /** How many bits the code gains when its step is halved, to first order. */
    double bitsPerOctave;

    /** Under Gaussian tables a code's length is a constant plus the coefficients' weighted energy over the squared step. */
    void make(Profile profile, int budget, float[] coefficients, Kernels kernels) {
        double load = 0;
        double nominal = 0;
        double spare = budget;

        double grain = 0;
        error = kernels.energy(coefficients, profile.coded(), coefficients.length - profile.coded());
        for (int i = 0; i < profile.spans().size(); i++) {
            Profile.Span span = profile.spans().get(i);
            CellTable table = span.table();
            double energy = kernels.energy(coefficients, span.start(), span.length());
            double share = (double) table.gain * table.gain;
            load += table.slope * energy;
            nominal += span.length() * Log2.HALF_NAT * share;
            spare -= span.length() * table.bits;

            grain += span.length() * share / 4;
            error += (1 - share) * (1 - share) * energy;
        }
        double spend = Math.min(Math.max(nominal + spare, nominal / 2), 2 * nominal);
        double squaredStep = Math.max(load / spend, error * 0x1p-60);
        logStep = Log2.of(squaredStep) / 2;
        error += grain * squaredStep;

        bitsPerOctave = spend / Log2.HALF_NAT;
    }
}
