package io.fevq.codec.entropy;

import java.util.Arrays;

/**
 * Codes symbols from the last to the first, filling a buffer from its end, so that the decoder reads forwards. Long
 * sequences take turns among four states, which lets a processor work on four symbols at once.
 */
public final class AnsEncoder {
    private final byte[] buffer;
    private final int end;
    private final int[] excesses;
    private final int[] states = new int[4];
    private boolean interleaved;
    private int escapes;
    private int escapeBits;

    /** The bytes from here to {@link #end} are done; the low {@link #held} bits of {@link #pending} precede them. */
    private int at;

    private long pending;
    private int held;

    public AnsEncoder(int capacity) {
        end = capacity / 2 * 3 + 32;
        buffer = new byte[end + Long.BYTES];
        excesses = new int[capacity];
    }

    /** Starts a sequence. The payload is twelve bits that ride for free in the state where decoding ends. */
    public void start(boolean interleaved, int payload) {
        this.interleaved = interleaved;
        Arrays.fill(states, AnsTable.STATES);
        states[interleaved ? 3 : 0] += payload;
        at = end;
        pending = 0;
        held = 0;
        escapes = 0;
        escapeBits = 0;
    }

    /** Puts {@code symbols >> shift}, from {@code from} up to {@code to}, in front of what was coded so far. */
    public void prepend(AnsTable table, int[] symbols, int from, int to, int shift) {
        int next = to;
        while (interleaved && next - from >= 4) {
            next = prependFours(table, symbols, from, next, shift);
            // The fast loop stops at a group with an escape.
            for (int stop = Math.max(from, next - 4); next > stop; ) {
                prependOne(table, symbols[--next] >> shift);
            }
        }
        while (next > from) {
            prependOne(table, symbols[--next] >> shift);
        }
    }

    private int prependFours(AnsTable table, int[] symbols, int from, int to, int shift) {
        long[] encoding = table.encoding;
        char[] successors = table.successors;
        int low = table.low;
        int inner = table.high - low - 1;
        int s0 = states[0];
        int s1 = states[1];
        int s2 = states[2];
        int s3 = states[3];
        long bits = pending;
        int count = held;
        int position = at;
        int i = to - 4;
        for (; i >= from; i -= 4) {
            int a3 = (symbols[i + 3] >> shift) - low;
            int a2 = (symbols[i + 2] >> shift) - low;
            int a1 = (symbols[i + 1] >> shift) - low;
            int a0 = (symbols[i] >> shift) - low;
            if ((a0 - 1 | a1 - 1 | a2 - 1 | a3 - 1 | inner - a0 | inner - a1 | inner - a2 | inner - a3) < 0) {
                break;
            }
            long entry = encoding[a3 & encoding.length - 1];
            int width = s3 + (int) entry >> 16;
            int rank = s3 >> width;
            bits = (bits - rank << width) + s3;
            count += width;
            s3 = successors[rank + (int) (entry >> 32) & successors.length - 1];
            entry = encoding[a2 & encoding.length - 1];
            width = s2 + (int) entry >> 16;
            rank = s2 >> width;
            bits = (bits - rank << width) + s2;
            count += width;
            s2 = successors[rank + (int) (entry >> 32) & successors.length - 1];
            entry = encoding[a1 & encoding.length - 1];
            width = s1 + (int) entry >> 16;
            rank = s1 >> width;
            bits = (bits - rank << width) + s1;
            count += width;
            s1 = successors[rank + (int) (entry >> 32) & successors.length - 1];
            entry = encoding[a0 & encoding.length - 1];
            width = s0 + (int) entry >> 16;
            rank = s0 >> width;
            bits = (bits - rank << width) + s0;
            count += width;
            s0 = successors[rank + (int) (entry >> 32) & successors.length - 1];
            BitWriter.LONGS.set(buffer, position - Long.BYTES, bits << -count);
            position -= count >> 3;
            count &= 7;
        }
        states[0] = s0;
        states[1] = s1;
        states[2] = s2;
        states[3] = s3;
        pending = bits;
        held = count;
        at = position;
        return i + 4;
    }

    private void prependOne(AnsTable table, int symbol) {
        int kept = symbol;
        if (symbol <= table.low || symbol >= table.high) {
            kept = symbol <= table.low ? table.low : table.high;
            excesses[escapes] = Math.abs(symbol - kept);
            escapeBits += BitWriter.unsignedLength(excesses[escapes++]);
        }
        long entry = table.encoding[kept - table.low];
        int state = states[interleaved ? 3 : 0];
        int width = state + (int) entry >> 16;
        push(state, width);
        if (interleaved) {
            states[3] = states[2];
            states[2] = states[1];
            states[1] = states[0];
        }
        states[0] = table.successors[(state >> width) + (int) (entry >> 32)];
    }

    private void push(int value, int width) {
        pending = pending << width | value & (1 << width) - 1;
        held += width;
        BitWriter.LONGS.set(buffer, at - Long.BYTES, pending << -held);
        at -= held >> 3;
        held &= 7;
    }

    /** Ends the sequence and returns the bits that {@link #writeTo} will write. */
    public int finish() {
        for (int i = interleaved ? 3 : 0; i >= 0; i--) {
            push(states[i], Frequencies.TOTAL_BITS);
        }
        return 8 * (end - at) + held + escapeBits;
    }

    /** Writes the first states, the symbols' bits, and the excess of each escape. */
    public void writeTo(BitWriter out) {
        out.append(buffer, 8 * at - held, 8 * end);
        for (int i = escapes - 1; i >= 0; i--) {
            out.unsigned(excesses[i]);
        }
    }
}
