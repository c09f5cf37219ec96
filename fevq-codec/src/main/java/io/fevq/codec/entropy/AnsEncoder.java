package io.fevq.codec.entropy;

import java.util.Arrays;
import java.util.Objects;

/**
 * Codes symbols from the last to the first, so that the decoder reads forwards. Long sequences take turns among four states, which lets a processor work on four symbols at once. The bits are only joined once a code is kept.
 */
public final class AnsEncoder {
    private static final int MASK = AnsTable.STATES - 1;

    /** The code in pieces, the last first: each its bits, above a length of six bits. */
    private final long[] pieces;

    private final int[] indices;
    private final int[] excesses;
    private final int[] states = new int[4];
    private boolean interleaved;
    private int count;
    private int escapes;

    public AnsEncoder(int capacity) {
        pieces = new long[capacity + states.length];
        indices = new int[capacity];
        excesses = new int[capacity];
    }

    /** Starts a sequence. The payload is twelve bits that ride for free in the state where decoding ends. */
    public void start(boolean interleaved, int payload) {
        this.interleaved = interleaved;
        Arrays.fill(states, AnsTable.STATES);
        states[interleaved ? 3 : 0] += payload;
        count = 0;
        escapes = 0;
    }

    /** Puts {@code symbols >> shift}, from {@code from} up to {@code to}, in front of what was coded so far. */
    public void prepend(AnsTable table, int[] symbols, int from, int to, int shift) {
        clamp(symbols, from, to, shift, table.low - AnsTable.FIRST, table.high - AnsTable.FIRST);
        for (int next = to; next > from; ) {
            next = interleaved ? prependFours(table.encoding, from, next) : prependOnes(table.encoding, from, next);
            // The fast loops stop at an escape.
            for (int stop = Math.max(from, next - (interleaved ? 4 : 1)); next > stop; next--) {
                prependOne(table.encoding, indices[next - 1], symbols[next - 1] >> shift);
            }
        }
    }

    private void clamp(int[] symbols, int from, int to, int shift, int least, int most) {
        int[] clamped = indices;
        for (int i = from; i < to; i++) {
            clamped[i] = Math.min(Math.max((symbols[i] >> shift) - AnsTable.FIRST, least), most);
        }
    }

    /** A shift takes the low bits of its distance, so the widths need no masking until they are summed. */
    private int prependFours(int[] table, int from, int to) {
        Objects.checkIndex(AnsTable.SUCCESSORS + MASK, table.length);
        int[] symbols = indices;
        int s0 = states[0];
        int s1 = states[1];
        int s2 = states[2];
        int s3 = states[3];
        int i = to - 4;
        for (; i >= from; i -= 4) {
            int e3 = table[symbols[i + 3] & 255];
            int e2 = table[symbols[i + 2] & 255];
            int e1 = table[symbols[i + 1] & 255];
            int e0 = table[symbols[i] & 255];
            if ((e0 | e1 | e2 | e3) < 0) {
                break;
            }
            int length = s3 + e3 >> 13;
            int rank = s3 >> length;
            long bits = s3 - ((long) rank << length);
            s3 = table[AnsTable.SUCCESSORS + (rank + (e3 >> 19) & MASK)];
            int width = s2 + e2 >> 13;
            rank = s2 >> width;
            bits = (bits - rank << width) + s2;
            length += width;
            s2 = table[AnsTable.SUCCESSORS + (rank + (e2 >> 19) & MASK)];
            width = s1 + e1 >> 13;
            rank = s1 >> width;
            bits = (bits - rank << width) + s1;
            length += width;
            s1 = table[AnsTable.SUCCESSORS + (rank + (e1 >> 19) & MASK)];
            width = s0 + e0 >> 13;
            rank = s0 >> width;
            bits = (bits - rank << width) + s0;
            length += width;
            s0 = table[AnsTable.SUCCESSORS + (rank + (e0 >> 19) & MASK)];
            pieces[count++] = bits << 6 | length & 63;
        }
        states[0] = s0;
        states[1] = s1;
        states[2] = s2;
        states[3] = s3;
        return i + 4;
    }

    private int prependOnes(int[] table, int from, int to) {
        int state = states[0];
        int i = to - 1;
        for (; i >= from && table[indices[i]] >= 0; i--) {
            state = step(table, table[indices[i]], state);
        }
        states[0] = state;
        return i + 1;
    }

    private void prependOne(int[] table, int index, int symbol) {
        if (table[index] < 0) {
            excesses[escapes++] = Math.abs(symbol - AnsTable.FIRST - index);
        }
        int state = states[interleaved ? 3 : 0];
        if (interleaved) {
            states[3] = states[2];
            states[2] = states[1];
            states[1] = states[0];
        }
        states[0] = step(table, table[index], state);
    }

    private int step(int[] table, int entry, int state) {
        int width = state + entry >> 13 & 63;
        push(state, width);
        return table[AnsTable.SUCCESSORS + ((state >> width) + (entry >> 19) & MASK)];
    }

    private void push(int value, int width) {
        pieces[count++] = (value & (1L << width) - 1) << 6 | width;
    }

    /** Ends the sequence and returns the bits that {@link #writeTo} will write. */
    public int finish() {
        for (int i = interleaved ? 3 : 0; i >= 0; i--) {
            push(states[i], Frequencies.TOTAL_BITS);
        }
        int bits = 0;
        for (int i = 0; i < count; i++) {
            bits += (int) pieces[i] & 63;
        }
        for (int i = 0; i < escapes; i++) {
            bits += BitWriter.unsignedLength(excesses[i]);
        }
        return bits;
    }

    /** Writes the first states, the symbols' bits, and the excess of each escape. */
    public void writeTo(BitWriter out) {
        out.writeBackwards(pieces, count);
        for (int i = escapes - 1; i >= 0; i--) {
            out.unsigned(excesses[i]);
        }
    }
}
