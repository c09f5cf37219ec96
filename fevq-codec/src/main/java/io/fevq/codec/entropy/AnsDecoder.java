package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitReader;

/**
 * Reads what an {@link AnsEncoder} wrote. The caller's array is the working memory: a symbol's place holds first its state, then its
 * entry, then the symbol. It needs {@link #INTERLEAVED} places to spare at its end.
 */
public final class AnsDecoder {
    /** No symbol, its raw bits included, may be larger than this, so that every level is an exact float. */
    public static final int MAX_SYMBOL = (1 << 21) - 1;

    /** The states of a long sequence. */
    public static final int INTERLEAVED = 4;

    /** The low bits of a word, where {@link #advance} puts an entry's rank and symbol. The rest are bits to come. */
    private static final int ENTRY_BITS = 20;

    /** The largest excess of an escape. It leaves room for any symbol of a table under {@link #MAX_SYMBOL}. */
    private static final int MAX_EXCESS = MAX_SYMBOL - 2048;

    /** Each escape's index, complemented for the low end. */
    private final int[] escapes;

    private final int[] symbols;
    private int stride;
    private int escapeCount;

    /** A decoder into the given array. */
    public AnsDecoder(int[] symbols) {
        this.symbols = symbols;
        escapes = new int[symbols.length];
    }

    /** The most bytes that this many symbols can take, whatever the bits say. */
    public static int overrun(int symbols) {
        return symbols / 2 * (2 * Frequencies.TOTAL_BITS / Byte.SIZE) + Long.BYTES;
    }

    public void start(BitReader in, boolean interleaved) {
        stride = interleaved ? INTERLEAVED : 1;
        for (int i = 0; i < stride; i++) {
            symbols[i] = (int) in.read(Frequencies.TOTAL_BITS);
        }
        escapeCount = 0;
    }

    /** Decodes the symbols from {@code from} up to {@code to}; escapes are completed by {@link #finish}. */
    public void decode(BitReader in, AnsTable table, int from, int to) {
        int[] decoding = table.decoding;
        for (int i = from; i < Math.min(from + stride, to); i++) {
            symbols[i] = decoding[symbols[i]];
        }
        for (int next = from; next < to; ) {
            next = stride == 1
                    ? decodeOnes(in, decoding, symbols, next, to)
                    : decodeFours(in, decoding, symbols, next, to);
            for (int stop = Math.min(next + stride, to); next < stop; next++) {
                int state = take(in, next);
                symbols[next + stride] = next + stride < to ? decoding[state] : state;
            }
        }
        toSymbols(symbols, from, to, table.low);
    }

    /** Goes up to the next escape or near the end. The four states pass through memory, as the compiler is short of registers. */
    private static int decodeFours(BitReader in, int[] decoding, int[] entries, int from, int to) {
        byte[] bytes = in.bytes();
        int position = in.position();
        int mask = decoding.length - 1;
        int i = from;
        for (; i < to - (2 * INTERLEAVED - 1); i += 4) {
            long word = BitReader.peek(bytes, position);
            int entry = entries[i];
            int widths = entry;
            entries[i + 4] = decoding[(int) advance(word, entry) & mask];
            entry = entries[i + 1];
            entries[i + 5] = decoding[(int) advance(word << widths, entry) & mask];
            widths += entry;
            entry = entries[i + 2];
            entries[i + 6] = decoding[(int) advance(word << widths, entry) & mask];
            widths += entry;
            entry = entries[i + 3];
            entries[i + 7] = decoding[(int) advance(word << widths, entry) & mask];
            widths = widths + entry & AnsTable.WIDTH_BYTE;
            if (widths > Long.SIZE - ENTRY_BITS) {
                break;
            }
            position += widths;
        }
        in.seek(position);
        return i;
    }

    private static int decodeOnes(BitReader in, int[] decoding, int[] entries, int from, int to) {
        int position = in.position();
        int i = from;
        for (int entry = entries[i]; i < to - 1 && (entry & AnsTable.DECODING_ESCAPE) == 0; i++) {
            long word = advance(BitReader.peek(in.bytes(), position), entry);
            position += entry & AnsTable.WIDTH;
            entry = decoding[(int) word & decoding.length - 1];
            entries[i + 1] = entry;
        }
        in.seek(position);
        return i;
    }

    /** One turn both takes bits from the top of the word and puts them behind the rank, which leaves the next state lowest. */
    private static long advance(long word, long entry) {
        return Long.rotateLeft(word & -1L << ENTRY_BITS | entry >>> AnsTable.STATE_SHIFT, (int) entry);
    }

    /** Reads the bits of any one entry and returns the next state. */
    private int take(BitReader in, int index) {
        int entry = symbols[index];
        if ((entry & AnsTable.DECODING_ESCAPE) != 0) {
            escapes[escapeCount++] = entry >> AnsTable.SYMBOL_SHIFT == 0 ? ~index : index;
        }
        long word = advance(in.peek(), entry & ~AnsTable.DECODING_ESCAPE);
        in.seek(in.position() + (entry & AnsTable.WIDTH));
        return (int) word & AnsTable.STATES - 1;
    }

    private static void toSymbols(int[] entries, int from, int to, int low) {
        for (int i = from; i < to; i++) {
            entries[i] = (entries[i] >> AnsTable.SYMBOL_SHIFT) + low;
        }
    }

    /** Adds each escape's excess and returns the payload of a sequence of so many symbols. */
    public int finish(BitReader in, int count) {
        in.checkEnd();
        for (int i = 0; i < escapeCount; i++) {
            int excess = in.unsigned(0, MAX_EXCESS, "an escape");
            if (escapes[i] < 0) {
                symbols[~escapes[i]] -= excess;
            } else {
                symbols[escapes[i]] += excess;
            }
        }
        return symbols[count + stride - 1];
    }
}
