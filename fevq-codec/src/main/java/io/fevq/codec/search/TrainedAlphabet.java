package io.fevq.codec.search;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.entropy.AnsTable;
import io.fevq.codec.entropy.Frequencies;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Trellis;

/** An alphabet fitted to values that are not Gaussian, stored with the array. */
public final class TrainedAlphabet {
    private static final int MAX_SHIFT = 16;
    private static final int ROUNDS = 8;

    private final Frequencies frequencies;
    final Alphabet alphabet;

    private TrainedAlphabet(Frequencies frequencies, int shift, float shrink, float variance) {
        this.frequencies = frequencies;
        double bits = frequencies.entropy() + shift;
        alphabet = new Alphabet(new AnsTable(frequencies), null, shift, 1, shrink, variance, bits, Log2.HALF_NAT);
    }

    /** Fits an alphabet under which the values, of unit variance, cost just under the given bits each. */
    public static TrainedAlphabet train(float[] values, Trellis trellis, double bits, Kernels kernels) {
        int count = values.length;
        PathFinder finder = new PathFinder(trellis, kernels, count);
        int[] symbols = PathFinder.newSymbols(count);
        double finest = 20 - Log2.of(kernels.peak(values, 0, count));
        double octaves = Math.min(bits - 1, finest);
        double aim = bits * 0.998;
        for (int round = 1; ; round++) {
            float factor = (float) Log2.pow(octaves);
            kernels.fix(values, 0, finder.targets, 0, count, factor * Kernels.TARGET_ONE);
            finder.find(symbols, count);
            Fit fit = bestFit(symbols, count);
            double gap = aim - fit.bits;
            if (round == ROUNDS || gap > -0.002 && gap < 0.006) {
                float[] levels = new float[count];
                finder.walk(symbols, count);
                finder.scale(symbols, 0, levels, 0, count, 1);
                double correlation = 0;
                for (int i = 0; i < count; i++) {
                    correlation += values[i] * levels[i];
                }
                // The step that reconstructs best is the regression of values on levels.
                double step = correlation > 0 ? correlation / kernels.energy(levels, 0, count) : 1 / factor;
                float shrink = (float) Math.min(Math.max(factor * step, 0.25), 1.5);
                return new TrainedAlphabet(fit.frequencies, fit.shift, shrink, factor * factor / (shrink * shrink));
            }
            octaves = Math.min(octaves + (bits < 1.5 ? 0.7 : 1) * gap, finest);
        }
    }

    private record Fit(Frequencies frequencies, int shift, double bits) {}

    /** Tries ever more raw bits until the table covers all symbols, and keeps the cheapest. */
    private static Fit bestFit(int[] symbols, int count) {
        int most = 0;
        for (int i = 0; i < count; i++) {
            most = Math.max(most, Math.abs(symbols[i]));
        }
        int widest = Math.min(MAX_SHIFT, Math.max(0, 26 - Integer.numberOfLeadingZeros(most)));
        Fit best = fit(symbols, count, widest);
        for (int shift = widest - 1; shift >= 0; shift--) {
            Fit finer = fit(symbols, count, shift);
            if (finer.bits >= best.bits) {
                break;
            }
            best = finer;
        }
        return best;
    }

    private static Fit fit(int[] symbols, int count, int shift) {
        double[] weights = new double[Frequencies.MAX_SYMBOLS];
        int first = -weights.length / 2;
        for (int i = 0; i < count; i++) {
            weights[Math.min(Math.max((symbols[i] >> shift) - first, 0), weights.length - 1)]++;
        }
        Frequencies frequencies = Frequencies.of(first, weights);
        double bits = 0;
        for (int i = 1; i < weights.length - 1; i++) {
            bits += weights[i] * frequencies.cost(first + i);
        }
        for (int i = 0; i < count; i++) {
            int symbol = symbols[i] >> shift;
            bits += symbol <= first || symbol >= first + weights.length - 1 ? frequencies.cost(symbol) : 0;
        }
        return new Fit(frequencies, shift, bits / count + shift);
    }

    void write(BitWriter out) {
        frequencies.write(out);
        out.unsigned(alphabet.shift());
        out.float32(alphabet.shrink());
        out.float32((float) alphabet.variance());
    }

    static TrainedAlphabet read(BitReader in) {
        return new TrainedAlphabet(
                Frequencies.read(in), in.unsigned(0, MAX_SHIFT, "the raw bit count"), in.float32(), in.float32());
    }
}
