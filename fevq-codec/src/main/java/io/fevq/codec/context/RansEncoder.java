package io.fevq.codec.context;

import io.fevq.codec.bits.BitWriter;
import java.util.Arrays;

/** Range asymmetric numeral systems (Duda, arXiv 1311.2540). It takes symbols in the order that they are decoded, and codes them backwards at the end. Reused. */
final class RansEncoder {
    static final int TOTAL_BITS = 12;
    static final int TOTAL = 1 << TOTAL_BITS;
    static final int WORD_BITS = 16;

    /** The state stays from two to this power up to a word above. Lower would cost precision, and higher the bits of the first state. */
    static final int FLOOR_BITS = 22;

    /** The order of the Exp-Golomb code of the number of words. */
    static final int COUNT_ORDER = 6;

    /** How many bits say by how many the state is longer than the floor. */
    static final int LENGTH_BITS = 4;

    /** Two to the 62 over each frequency, rounded up. A state times a frequency is far less, so a product gives the exact quotient. */
    private static final long[] RECIPROCALS = reciprocals();

    /** Each symbol's first slot, above its frequency. */
    private int[] symbols = new int[1024];

    private int count;

    private static long[] reciprocals() {
        long[] table = new long[TOTAL + 1];
        for (int frequency = 1; frequency <= TOTAL; frequency++) {
            table[frequency] = ((1L << 62) - 1) / frequency + 1;
        }
        return table;
    }

    /** The bits that a code takes beyond its symbols' information, to within two. */
    static double overhead(double information) {
        return FLOOR_BITS
                + LENGTH_BITS
                + COUNT_ORDER
                + BitWriter.unsignedLength((long) information / WORD_BITS >> COUNT_ORDER);
    }

    void add(int start, int frequency) {
        if (count == symbols.length) {
            symbols = Arrays.copyOf(symbols, 2 * count);
        }
        symbols[count++] = start << WORD_BITS | frequency;
    }

    /** Writes the code of the symbols added since the last call. */
    void writeTo(BitWriter out) {
        int[] entries = symbols;
        long state = 1L << FLOOR_BITS;
        // A symbol gives at most one word, so the words can take the places of the symbols that are done.
        int first = count;
        for (int i = count - 1; i >= 0; i--) {
            int entry = entries[i];
            long frequency = entry & 0xFFFF;
            int full = (int) ((frequency << FLOOR_BITS + WORD_BITS - TOTAL_BITS) - 1 - state >>> 63);
            entries[first - 1] = (int) state;
            first -= full;
            state >>>= full * WORD_BITS;
            long quotient = Math.multiplyHigh(state << 2, RECIPROCALS[entry & 0xFFFF]);
            state += quotient * (TOTAL - frequency) + (entry >>> WORD_BITS);
        }
        int length = 63 - Long.numberOfLeadingZeros(state);
        out.unsigned(count - first, COUNT_ORDER);
        out.write(length - FLOOR_BITS, LENGTH_BITS);
        out.write(state, length);
        for (int i = first; i < count; i++) {
            out.write(entries[i], WORD_BITS);
        }
        count = 0;
    }
}
