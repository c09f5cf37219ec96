package io.fevq.codec.entropy;

/** Reads what an {@link AnsEncoder} wrote. */
public final class AnsDecoder {
    /** No symbol, its raw bits included, may be larger than this, so that every level is an exact float. */
    public static final int MAX_SYMBOL = (1 << 21) - 1;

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
            next = decodeFours(in, table.decoding, symbols, next, to);
            // The fast loop stops at a group with an escape.
            for (int stop = Math.min(to, next + 4); next < stop; next++) {
                symbols[next] = decodeOne(in, table, next);
            }
        }
        for (; next < to; next++) {
            symbols[next] = decodeOne(in, table, next);
        }
    }

    private int decodeFours(BitReader in, int[] decoding, int[] symbols, int from, int to) {
        byte[] bytes = in.bytes;
        int position = in.position;
        int s0 = states[0];
        int s1 = states[1];
        int s2 = states[2];
        int s3 = states[3];
        int i = from;
        for (; i < to - 3; i += 4) {
            int e0 = decoding[s0 & decoding.length - 1];
            int e1 = decoding[s1 & decoding.length - 1];
            int e2 = decoding[s2 & decoding.length - 1];
            int e3 = decoding[s3 & decoding.length - 1];
            if (((e0 | e1 | e2 | e3) & AnsTable.ESCAPE) != 0) {
                break;
            }
            // A shift takes the low bits of its distance, which is where an entry keeps its width.
            long bits = (long) BitWriter.LONGS.get(bytes, position >> 3) >>> (position & 7);
            position += e0 + e1 + (e2 + e3) & 63;
            s0 = (e0 >> 8) + ((int) bits & ~(-1 << e0));
            bits >>>= e0;
            s1 = (e1 >> 8) + ((int) bits & ~(-1 << e1));
            bits >>>= e1;
            s2 = (e2 >> 8) + ((int) bits & ~(-1 << e2));
            bits >>>= e2;
            s3 = (e3 >> 8) + ((int) bits & ~(-1 << e3));
            symbols[i] = e0 >> 20;
            symbols[i + 1] = e1 >> 20;
            symbols[i + 2] = e2 >> 20;
            symbols[i + 3] = e3 >> 20;
        }
        states[0] = s0;
        states[1] = s1;
        states[2] = s2;
        states[3] = s3;
        in.position = position;
        return i;
    }

    private int decodeOne(BitReader in, AnsTable table, int index) {
        int entry = table.decoding[states[0] & AnsTable.STATES - 1];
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
        return entry >> 20;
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
