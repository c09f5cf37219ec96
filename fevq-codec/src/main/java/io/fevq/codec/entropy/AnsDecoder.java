package io.fevq.codec.entropy;

import java.util.Objects;

/** Reads what an {@link AnsEncoder} wrote. */
public final class AnsDecoder {
    /** No symbol, its raw bits included, may be larger than this, so that every level is an exact float. */
    public static final int MAX_SYMBOL = (1 << 21) - 1;

    private static final int MASK = AnsTable.STATES - 1;

    /** Each escape's index, complemented for the low end. */
    private final int[] escapes;

    private final int[] states = new int[4];
    private boolean interleaved;
    private int escapeCount;

    public AnsDecoder(int capacity) {
        escapes = new int[capacity];
    }

    /** The most bytes that this many symbols can take, whatever the bits say. */
    public static int overrun(int symbols) {
        return symbols / 2 * 3 + 8;
    }

    public void start(BitReader in, boolean interleaved) {
        this.interleaved = interleaved;
        for (int i = 0; i < (interleaved ? 4 : 1); i++) {
            states[i] = (int) in.read(Frequencies.TOTAL_BITS);
        }
        escapeCount = 0;
    }

    /** Decodes the symbols from {@code from} up to {@code to}; escapes are completed by {@link #finish}. */
    public void decode(BitReader in, AnsTable table, int[] symbols, int from, int to) {
        int next = from;
        while (interleaved && to - next >= 4) {
            next = decodeFours(in, table, symbols, next, to);
        }
        while (next < to) {
            next = interleaved ? next : decodeOnes(in, table.decoding, symbols, next, to);
            if (next < to) {
                take(in, table, table.decoding[states[0] & MASK], symbols, next++);
            }
        }
        for (int i = from; i < to; i++) {
            symbols[i] >>= 20;
        }
    }

    /** Goes as far as the next escape. It stores whole entries, from which a separate loop takes the symbols faster. */
    private int decodeFours(BitReader in, AnsTable table, int[] entries, int from, int to) {
        int[] decoding = table.decoding;
        Objects.checkIndex(MASK, decoding.length);
        byte[] bytes = in.bytes;
        int position = in.position;
        int e0 = decoding[states[0] & MASK];
        int e1 = decoding[states[1] & MASK];
        int e2 = decoding[states[2] & MASK];
        int e3 = decoding[states[3] & MASK];
        int i = from;
        for (; i < to - 7 && ((e0 | e1 | e2 | e3) & AnsTable.ESCAPE) == 0; i += 4) {
            entries[i] = e0;
            entries[i + 1] = e1;
            entries[i + 2] = e2;
            entries[i + 3] = e3;
            // A shift takes the low bits of its distance, which is where an entry keeps its width.
            long bits = (long) BitWriter.LONGS.get(bytes, position >> 3) >>> (position & 7);
            position += e0 + e1 + (e2 + e3) & 63;
            int low = (int) bits & ~(-1 << e0);
            bits >>>= e0;
            e0 = decoding[(e0 >> 8) + low & MASK];
            low = (int) bits & ~(-1 << e1);
            bits >>>= e1;
            e1 = decoding[(e1 >> 8) + low & MASK];
            low = (int) bits & ~(-1 << e2);
            bits >>>= e2;
            e2 = decoding[(e2 >> 8) + low & MASK];
            e3 = decoding[(e3 >> 8) + ((int) bits & ~(-1 << e3)) & MASK];
        }
        in.position = position;
        take(in, table, e0, entries, i);
        take(in, table, e1, entries, i + 1);
        take(in, table, e2, entries, i + 2);
        take(in, table, e3, entries, i + 3);
        return i + 4;
    }

    private int decodeOnes(BitReader in, int[] decoding, int[] entries, int from, int to) {
        int state = states[0];
        int position = in.position;
        int i = from;
        for (int entry; i < to && ((entry = decoding[state & MASK]) & AnsTable.ESCAPE) == 0; i++) {
            int bits = (int) (long) BitWriter.LONGS.get(in.bytes, position >> 3) >>> (position & 7);
            state = (entry >> 8) + (bits & ~(-1 << entry));
            position += entry & 63;
            entries[i] = entry;
        }
        states[0] = state;
        in.position = position;
        return i;
    }

    private void take(BitReader in, AnsTable table, int entry, int[] entries, int index) {
        int state = (entry >> 8) + ((int) in.peek() & ~(-1 << entry));
        in.position += entry & 63;
        if (interleaved) {
            states[0] = states[1];
            states[1] = states[2];
            states[2] = states[3];
            states[3] = state;
        } else {
            states[0] = state;
        }
        if ((entry & AnsTable.ESCAPE) != 0) {
            escapes[escapeCount++] = entry >> 20 == table.low ? ~index : index;
        }
        entries[index] = entry;
    }

    /** Adds each escape's excess and returns the payload. */
    public int finish(BitReader in, int[] symbols) {
        in.checkEnd();
        for (int i = 0; i < escapeCount; i++) {
            int excess = in.unsigned(0, MAX_SYMBOL - 2048, "an escape");
            if (escapes[i] < 0) {
                symbols[~escapes[i]] -= excess;
            } else {
                symbols[escapes[i]] += excess;
            }
        }
        return states[interleaved ? 3 : 0] & AnsTable.STATES - 1;
    }
}
