package io.fevq.codec.entropy;

/** The state machine of tabled asymmetric numeral systems (Duda, arXiv 1311.2540) for one set of frequencies. */
public final class AnsTable {
    static final int STATES = Frequencies.TOTAL;
    static final int ESCAPE = 0x80;

    final int low;
    final int high;

    /** By state: the bits to read (bits 0 to 5), {@link #ESCAPE}, the next state's base (8 to 19), the symbol (20 up). */
    final int[] decoding = new int[STATES];

    static final int FIRST = -Frequencies.MAX_SYMBOLS / 2;

    static final int SUCCESSORS = Frequencies.MAX_SYMBOLS;

    /** Two tables in one array, since the encoder's loop is short of registers. By symbol, from {@link #FIRST} on: a bias that
     * yields the bits to write (bits 0 to 18), where its successors start (19 to 30), and whether it is an escape (31).
     * Then, from {@link #SUCCESSORS} on, each symbol's states in rising order, plus {@link #STATES}. */
    final int[] encoding = new int[SUCCESSORS + STATES];

    public AnsTable(Frequencies frequencies) {
        int[] counts = frequencies.counts();
        low = frequencies.low();
        high = frequencies.high();
        // A counting sort puts occurrence k of a symbol near (k + 1/2) / count of the way through the states.
        int[] starts = new int[STATES + 1];
        for (int count : counts) {
            for (int k = 0; k < count; k++) {
                starts[place(k, count) + 1]++;
            }
        }
        for (int place = 0; place < STATES; place++) {
            starts[place + 1] += starts[place];
        }
        int first = 0;
        for (int index = 0; index < counts.length; index++) {
            int count = counts[index];
            int flags = low + index << 20 | (index == 0 || index == counts.length - 1 ? ESCAPE : 0);
            for (int k = 0; k < count; k++) {
                int state = starts[place(k, count)]++;
                int bits = bitsToRead(count + k);
                decoding[state] = flags | (count + k << bits) - STATES << 8 | bits;
                encoding[SUCCESSORS + first + k] = STATES + state;
            }
            int most = bitsToRead(count);
            encoding[low + index - FIRST] =
                    (flags & ESCAPE) << 24 | (first - count & STATES - 1) << 19 | (most << 13) - (count << most);
            first += count;
        }
    }

    private static int place(int occurrence, int count) {
        return (2 * occurrence + 1) * (STATES / 2) / count;
    }

    private static int bitsToRead(int rank) {
        return Integer.numberOfLeadingZeros(rank) - Integer.numberOfLeadingZeros(STATES);
    }
}
