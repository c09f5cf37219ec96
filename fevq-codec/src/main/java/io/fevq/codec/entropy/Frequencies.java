package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Log2;

/**
 * Integer probabilities of the symbols from {@code low} on, summing to {@link #TOTAL}. The two end symbols are
 * escapes: each stands for itself and everything beyond it.
 */
public record Frequencies(int low, int[] counts) {
    public static final int TOTAL_BITS = 12;
    public static final int TOTAL = 1 << TOTAL_BITS;
    public static final int MAX_SYMBOLS = 256;

    /** Rounds weights, given for {@link #MAX_SYMBOLS} symbols from {@code first} on. Rare outer symbols become escapes. */
    public static Frequencies of(int first, double[] weights) {
        return of(first, weights, TOTAL);
    }

    /** The same with another sum of the counts, for a coder that makes its own tables from them. */
    public static Frequencies of(int first, double[] weights, int total) {
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        int from = 0;
        while (from < weights.length - 3 && weights[from + 1] * total < sum) {
            from++;
        }
        int to = weights.length - 1;
        while (to > from + 2 && weights[to - 1] * total < sum) {
            to--;
        }
        double[] folded = new double[to - from + 1];
        for (int i = 0; i < weights.length; i++) {
            folded[Math.min(Math.max(i, from), to) - from] += weights[i];
        }
        int[] counts = new int[folded.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = Math.max(1, (int) Math.rint(folded[i] * total / sum));
        }
        return new Frequencies(first + from, settle(counts, total));
    }

    /** Moves the largest counts, one at a time, until all sum to the total. */
    static int[] settle(int[] counts, int total) {
        int missing = total;
        for (int count : counts) {
            missing -= count;
        }

        for (; missing != 0; missing -= Integer.signum(missing)) {
            int largest = 0;
            for (int i = 1; i < counts.length; i++) {
                largest = counts[i] > counts[largest] ? i : largest;
            }
            counts[largest] += Integer.signum(missing);
        }
        return counts;
    }

    public int high() {
        return low + counts.length - 1;
    }

    /** The bits that a symbol takes, an escape's excess included. */
    public double cost(int symbol) {
        int kept = Math.min(Math.max(symbol, low), high());
        int excess = kept == low || kept == high() ? BitWriter.unsignedLength(Math.abs(symbol - kept)) : 0;
        return TOTAL_BITS - Log2.of(counts[kept - low]) + excess;
    }

    /** The mean of {@link #cost} when symbols follow these frequencies. */
    public double entropy() {
        double bits = 0;
        for (int i = 0; i < counts.length; i++) {
            bits += counts[i] * cost(low + i);
        }
        return bits / TOTAL;
    }

    public void write(BitWriter out) {
        out.signed(low);
        out.unsigned(counts.length);
        for (int i = 0; i < counts.length; i++) {
            int before = i == 0 ? 1 : counts[i - 1];
            out.signed(counts[i] - before, order(before));
        }
    }

    public static Frequencies read(BitReader in) {
        int low = in.signed(MAX_SYMBOLS / 2, "the lowest symbol");
        int[] counts = new int[in.unsigned(3, MAX_SYMBOLS / 2 - low, "the symbol count")];
        int sum = 0;
        for (int i = 0; i < counts.length; i++) {
            int before = i == 0 ? 1 : counts[i - 1];
            counts[i] = BitReader.within(before + in.signed(order(before)), 1, TOTAL, "a frequency");
            sum += counts[i];
        }
        MalformedException.require(sum == TOTAL, "the frequencies do not add up");
        return new Frequencies(low, counts);
    }

    private static int order(int before) {
        return (32 - Integer.numberOfLeadingZeros(before)) / 2;
    }
}
