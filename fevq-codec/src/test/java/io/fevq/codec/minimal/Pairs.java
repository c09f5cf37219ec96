package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The table for two symbols at once. An entry's symbol is 0 for the escape, and else 32 (a + 16) + b + 16. */
record Pairs(List<long[]> ranked, int likely, List<Alphabet.Entry> entries) {
    /** The weights are those of the symbols from -128 on. */
    static Pairs of(double[] weights, boolean trellis) {
        List<long[]> ranked = new ArrayList<>();
        for (long a = -32; a < 32; a++) {
            for (long b = -32; b < 32; b++) {
                ranked.add(new long[] {a, b});
            }
        }
        int t = trellis ? 1 : 0;
        ranked.sort(Comparator.comparingDouble(pair -> Math.pow(4 * pair[0] + t, 2) + Math.pow(4 * pair[1] + t, 2)));
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        int[] counts = new int[1024];
        double left = 4096;
        int likely = 0;
        for (long[] pair : ranked) {
            double share = weights[(int) pair[0] + 128] * weights[(int) pair[1] + 128] * 4096 / (sum * sum);
            if (share < 0.7) {
                break;
            }
            counts[(int) (32 * (pair[0] + 16) + pair[1] + 16)] = (int) Math.rint(share);
            left -= share;
            likely++;
        }
        counts[0] = (int) Math.max(1, Math.rint(left));
        return new Pairs(ranked, likely, Alphabet.entries(0, Alphabet.settled(counts, 4096)));
    }

    long[] readEscape(Bits in) {
        int rank = likely + (int) in.u(Math.max(0, Bits.length(likely) - 3));
        return rank < 4096 ? ranked.get(rank) : new long[] {in.s(5), in.s(5)};
    }
}
