package io.fevq.codec.entropy;

/** The state machine of tabled asymmetric numeral systems (Duda, arXiv 1311.2540) for one set of frequencies. */
public final class AnsTable {
    static final int STATES = Frequencies.TOTAL;

    /** The bits of an entry that hold a width. Widths sit lowest because a shift only reads the low bits of its distance. */
    static final int WIDTH = 15;

    /** Added to the width of an escape in {@link #decoding}: more than four other widths can sum to. */
    static final int DECODING_ESCAPE = 48;

    /** Marks an escape in {@link #encoding}, by a bit that a shift ignores. */
    static final int ENCODING_ESCAPE = 64;

    /** A state or a rank stands this many bits up in an entry, above the byte that holds a width. */
    static final int STATE_SHIFT = 8;

    /** That byte. */
    static final int WIDTH_BYTE = (1 << STATE_SHIFT) - 1;

    /** A decoding entry has its symbol above the rank. */
    static final int SYMBOL_SHIFT = STATE_SHIFT + Frequencies.TOTAL_BITS;

    final int low;
    final int size;

    /**
     * By state: the width (bits 0 to 7), the low twelve bits of the rank (8 to 19), and the symbol less {@link #low} (20 to 29).
     * The next state is the rank followed by {@code width} more bits.
     */
    final int[] decoding = new int[STATES];

    /**
     * Two tables in one array, whose length is a power of two so that a mask can stand in for the range check. It starts with an entry e for
     * each symbol. With s the state after that symbol, shifted left by eight, the entry at {@code (s + e) >>> e} is the state before it,
     * shifted likewise, plus the width.
     */
    final int[] encoding;

    public AnsTable(Frequencies frequencies) {
        this(frequencies.counts(), frequencies.low(), true);
    }

    /** The first symbol is an escape, and is also what a symbol without a count is coded as. For single symbols the last is one too. Pairs
     * escape too often to stop the decoder's loop for it, so their entries are not marked. */
    AnsTable(int[] counts, int low, boolean singles) {
        this.low = low;
        size = counts.length;
        int[] segments = segments(counts);
        encoding = new int[2 * Integer.highestOneBit(segments[size] - 1)];
        int[] starts = firstStates(counts);
        for (int index = 0; index < size; index++) {
            int count = counts[index];
            if (count == 0) {
                encoding[index] = encoding[0];
                continue;
            }
            int least = leastWidth(count);
            boolean escape = index == 0 || singles && index == size - 1;
            encoding[index] =
                    (segments[index] << least + STATE_SHIFT) + least + STATE_SHIFT + (escape ? ENCODING_ESCAPE : 0);
            for (int rank = count; rank < 2 * count; rank++) {
                int state = starts[place(rank - count, count)]++;
                int width = width(rank);
                decoding[state] = index << SYMBOL_SHIFT
                        | rank % STATES << STATE_SHIFT
                        | width + (escape && singles ? DECODING_ESCAPE : 0);
                int at = segments[index] + ((rank << width) - STATES >> least);
                encoding[at] = state << STATE_SHIFT | width;
                encoding[at + width - least] = state << STATE_SHIFT | width;
            }
        }
    }

    /** Where each symbol's part of {@link #encoding} starts, and the end. The shortest go first, so that every entry fits an int. */
    private static int[] segments(int[] counts) {
        int[] segments = new int[counts.length + 1];
        int end = counts.length;
        for (int least = Frequencies.TOTAL_BITS; least >= 0; least--) {
            for (int index = 0; index < counts.length; index++) {
                if (counts[index] > 0 && leastWidth(counts[index]) == least) {
                    segments[index] = end;
                    end += STATES >> least;
                }
            }
        }
        segments[counts.length] = end;
        return segments;
    }

    /** The first state at each place: a counting sort that puts occurrence k of a symbol near (k + 1/2) / count of the way through. */
    private static int[] firstStates(int[] counts) {
        int[] starts = new int[STATES + 1];
        for (int count : counts) {
            for (int k = 0; k < count; k++) {
                starts[place(k, count) + 1]++;
            }
        }
        for (int place = 0; place < STATES; place++) {
            starts[place + 1] += starts[place];
        }
        return starts;
    }

    private static int place(int occurrence, int count) {
        return (2 * occurrence + 1) * (STATES / 2) / count;
    }

    private static int leastWidth(int count) {
        return width(2 * count - 1);
    }

    private static int width(int rank) {
        return Integer.numberOfLeadingZeros(rank) - Integer.numberOfLeadingZeros(STATES);
    }
}
