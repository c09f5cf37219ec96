package io.fevq.codec.entropy;

/** The state machine of tabled asymmetric numeral systems (Duda, arXiv 1311.2540) for one set of frequencies. */
public final class AnsTable {
    static final int STATES = Frequencies.TOTAL;
    static final int ESCAPE = 0x80;

    final int low;
    final int high;

    /** By state: the bits to read (bits 0 to 5), {@link #ESCAPE}, the next state's base (8 to 19), the symbol (20 up). */
    final int[] decoding = new int[STATES];

    /** By symbol: where its states start in {@link #successors} (high half), and a bias that yields the bits to write. */
    final long[] encoding = new long[Frequencies.MAX_SYMBOLS];

    /** Each symbol's states in rising order, plus {@link #STATES}. */
    final char[] successors = new char[STATES];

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
                successors[first + k] = (char) (STATES + state);
            }
            int most = bitsToRead(count);
            encoding[index] = (long) (first - count) << 32 | (most << 16) - (count << most);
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
