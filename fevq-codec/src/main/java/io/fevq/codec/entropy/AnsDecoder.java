package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.kernel.Kernels;

/**
 * Reads what an {@link AnsEncoder} wrote. A token's place in the working memory holds first its state and then its entry.
 */
public final class AnsDecoder {
    /** No symbol, its raw bits included, may be larger than this, so that every level is an exact float. */
    public static final int MAX_SYMBOL = (1 << 21) - 1;

    /** The states of a long sequence. */
    public static final int INTERLEAVED = 4;

    /** The low bits of a word, where {@link #advance} puts an entry's rank and symbol. The rest are bits to come. */
    private static final int ENTRY_BITS = 22;

    /** The largest excess of an escape. It leaves room for any symbol of a table under {@link #MAX_SYMBOL}. */
    private static final int MAX_EXCESS = MAX_SYMBOL - 2048;

    private final Kernels kernels;

    /** The places of a pair's symbols, or a single symbol's place and the sign of its excess. */
    private final Escapes escapes = new Escapes();

    private final int[] entries;
    private final int[] places;

    private final int[] symbols;
    private int stride;

    /** The tokens decoded so far. */
    private int done;

    /** A decoder into the given array. */
    public AnsDecoder(Kernels kernels, int[] symbols) {
        this.kernels = kernels;
        this.symbols = symbols;
        entries = new int[symbols.length + INTERLEAVED];
        places = new int[symbols.length / 2];
    }

    /** The most bytes that this many symbols can take, whatever the bits say. */
    public static int overrun(int symbols) {
        return symbols / 2 * (2 * Frequencies.TOTAL_BITS / Byte.SIZE) + Long.BYTES;
    }

    public void start(BitReader in, boolean interleaved) {
        stride = interleaved ? INTERLEAVED : 1;
        for (int i = 0; i < stride; i++) {
            entries[i] = (int) in.read(Frequencies.TOTAL_BITS);
        }
        done = 0;
        escapes.clear();
    }

    /** Decodes the symbols from {@code from} up to {@code to}; escapes are completed by {@link #finish}. */
    public void decode(BitReader in, AnsTable table, int from, int to) {
        decodeTokens(in, table.decoding, from, to - from);
        kernels.field(entries, done, symbols, from, to - from, AnsTable.SYMBOL_SHIFT, -1, table.low);
        done += to - from;
    }

    /** Decodes so many pairs: their first symbols from {@code from} on, and their second ones after those. */
    public void decode(BitReader in, PairTable table, int from, int half) {
        decodeTokens(in, table.states.decoding, from, half);
        int escaped = kernels.under(entries, done, half, 1 << AnsTable.SYMBOL_SHIFT, places);
        for (int i = 0; i < escaped; i++) {
            escapes.add(table, from + places[i], from + half + places[i]);
        }
        int mask = (1 << PairTable.FIELD_BITS) - 1;
        kernels.field(
                entries, done, symbols, from, half, AnsTable.SYMBOL_SHIFT + PairTable.FIELD_BITS, mask, PairTable.LOW);
        kernels.field(entries, done, symbols, from + half, half, AnsTable.SYMBOL_SHIFT, mask, PairTable.LOW);
        done += half;
    }

    private void decodeTokens(BitReader in, int[] decoding, int firstSymbol, int count) {
        int to = done + count;
        for (int i = done; i < Math.min(done + stride, to); i++) {
            entries[i] = decoding[entries[i]];
        }
        for (int next = done; next < to; ) {
            next = stride == 1
                    ? decodeOnes(in, decoding, entries, next, to)
                    : decodeFours(in, decoding, entries, next, to);
            for (int stop = Math.min(next + stride, to); next < stop; next++) {
                int entry = entries[next];
                if ((entry & AnsTable.DECODING_ESCAPE) != 0) {
                    escapes.add(null, firstSymbol + next - done, entry >> AnsTable.SYMBOL_SHIFT == 0 ? -1 : 1);
                }
                int state = take(in, entry);
                entries[next + stride] = next + stride < to ? decoding[state] : state;
            }
        }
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
            if (widths >= AnsTable.DECODING_ESCAPE) {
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
    private static int take(BitReader in, int entry) {
        long word = advance(in.peek(), entry & ~AnsTable.DECODING_ESCAPE);
        in.seek(in.position() + (entry & AnsTable.WIDTH));
        return (int) word & AnsTable.STATES - 1;
    }

    /** Completes the escapes and returns the payload. */
    public int finish(BitReader in) {
        in.checkEnd();
        for (int i = 0; i < escapes.count(); i++) {
            PairTable table = escapes.table(i);
            if (table == null) {
                symbols[escapes.first(i)] += escapes.second(i) * in.unsigned(0, MAX_EXCESS, "an escape");
            } else {
                table.readEscape(in, symbols, escapes.first(i), escapes.second(i));
            }
        }
        return entries[done + stride - 1];
    }
}
