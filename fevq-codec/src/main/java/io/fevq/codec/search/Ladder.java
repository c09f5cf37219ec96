package io.fevq.codec.search;

import io.fevq.codec.entropy.AnsTable;
import io.fevq.codec.entropy.Frequencies;
import io.fevq.codec.entropy.PairTable;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The built-in Gaussian alphabets. Class c is made for a standard deviation of 2^(c/8) steps. With levels two steps
 * apart the error variance is about 1/4, so the levels have the class's variance when the search input has 1/4 less.
 */
public final class Ladder {
    public static final int PER_OCTAVE = 8;

    /** Below this class the variance is hardly above the error, and nothing is left to send. */
    public static final int LOWEST = -7;

    /** Classes under this one save less error than their bits would elsewhere, unless they are all a block has. */
    public static final int WORTH_CODING = -5;

    public static final int HIGHEST = 172;

    /** Higher classes reuse the top octave's shapes and send their low bits raw. */
    private static final int WIDEST = 36;

    /** The trellis's symbols cost more than the weights predict: this many bits over the variance. Fitted on Gaussian blocks. */
    private static final double TRELLIS_EXCESS = 0.0065;

    private static final int CELL_POINTS = 16;
    /** Above this class the 4,096 states are too few for all likely pairs: it would cost over 0.03 dB. */
    private static final int WIDEST_PAIRED = 25;

    private static final Ladder TRELLIS = new Ladder(false, false);
    private static final Ladder SCALAR = new Ladder(true, false);
    private static final Ladder PAIRED_TRELLIS = new Ladder(false, true);
    private static final Ladder PAIRED_SCALAR = new Ladder(true, true);

    private final boolean scalar;
    private final boolean paired;

    /** Filled on demand. Alphabets are immutable, so a race only builds one twice. */
    private final @Nullable Alphabet[] alphabets = new Alphabet[HIGHEST - LOWEST + 1];

    private Ladder(boolean scalar, boolean paired) {
        this.paired = paired;
        this.scalar = scalar;
    }

    static Ladder of(Tuning tuning) {
        if (tuning.paired()) {
            return tuning.trellis().isScalar() ? PAIRED_SCALAR : PAIRED_TRELLIS;
        }
        return tuning.trellis().isScalar() ? SCALAR : TRELLIS;
    }

    /** The class that spends about this many bits a value. */
    public static int classFor(double bits) {
        return (int) Math.rint(PER_OCTAVE * (bits - 1.047));
    }

    /** About what a class spends on a value, without building its table. */
    double bits(int varianceClass) {
        return scalar && varianceClass < 0 ? get(varianceClass).bits() : trellisBits(varianceClass);
    }

    /** The same for the symbols of a trellis. */
    public static double trellisBits(int varianceClass) {
        return 1.047 + (double) varianceClass / PER_OCTAVE;
    }

    Alphabet get(int varianceClass) {
        Alphabet alphabet = alphabets[varianceClass - LOWEST];
        if (alphabet == null) {
            alphabet = build(varianceClass);
            alphabets[varianceClass - LOWEST] = alphabet;
        }
        return alphabet;
    }

    /** The variance that a class is made for, in squared steps. */
    public static double variance(int varianceClass) {
        return StrictMath.pow(2, varianceClass / 4.0);
    }

    /** How many low bits of a class's symbols are sent raw. */
    public static int rawBits(int varianceClass) {
        return varianceClass > WIDEST ? (varianceClass - WIDEST + PER_OCTAVE - 1) / PER_OCTAVE : 0;
    }

    /** The weights of a mirrored trellis's symbols without their raw bits, with symbol zero in the middle. */
    public static double[] weights(int varianceClass) {
        int shift = rawBits(varianceClass);
        double variance = Math.scalb(variance(varianceClass), -2 * shift);
        double[] weights = new double[Frequencies.MAX_SYMBOLS];
        Arrays.setAll(weights, i -> density(2 * i - weights.length + (shift > 0 ? 1 : 0.5), variance));
        return weights;
    }

    private Alphabet build(int varianceClass) {
        int shift = rawBits(varianceClass);
        double variance = variance(varianceClass);
        double input = variance - 0.25;
        double shrink = Math.sqrt(input / variance);
        double[] weights = scalar && shift == 0 ? new double[Frequencies.MAX_SYMBOLS] : weights(varianceClass);
        double correlation = 0;
        double power = 0;
        int first = -weights.length / 2;
        for (int i = 0; scalar && shift == 0 && i < weights.length; i++) {
            double level = 2 * (first + i);
            for (int point = 0; point < CELL_POINTS; point++) {
                double x = level + (2 * point + 1.0) / CELL_POINTS - 1;
                double weight = density(x, input);
                weights[i] += weight;
                correlation += weight * x * level;
                power += weight * level * level;
            }
        }
        Frequencies frequencies = Frequencies.of(first, weights);
        double gain = scalar && shift == 0 ? correlation / power / shrink : shrink;
        PairTable pairs = paired && varianceClass <= WIDEST_PAIRED ? new PairTable(weights, !scalar) : null;
        return new Alphabet(
                new AnsTable(frequencies),
                pairs,
                shift,
                (float) gain,
                (float) shrink,
                variance,
                pairs != null
                        ? pairs.cost() + (scalar ? 0 : TRELLIS_EXCESS / variance)
                        : expectedCost(frequencies, first, weights) + shift,
                Log2.HALF_NAT * shrink * shrink);
    }

    private static double expectedCost(Frequencies frequencies, int first, double[] weights) {
        double bits = 0;
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            bits += weights[i] * frequencies.cost(first + i);
            sum += weights[i];
        }
        return bits / sum;
    }

    private static double density(double x, double variance) {
        return StrictMath.exp(-x * x / (2 * variance));
    }
}
