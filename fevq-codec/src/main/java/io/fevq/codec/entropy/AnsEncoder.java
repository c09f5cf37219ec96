package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import java.util.Arrays;

/**
 * Codes symbols from the last to the first, so that the decoder reads forwards. Long sequences take turns among four
 * states, which lets a processor work on four symbols at once. The bits are only joined once a code is kept.
 */
public final class AnsEncoder {
    private final Kernels kernels;

    /** The state before each symbol, above a byte that holds how many bits the decoder reads there; then the last states. */
    private final int[] states;

    private final long[] pairs;
    private final int[] excesses;
    private int count;
    private int stride;
    private int escapes;

    public AnsEncoder(Kernels kernels, int capacity) {
        this.kernels = kernels;
        states = new int[capacity + 2 * AnsDecoder.INTERLEAVED];
        pairs = new long[capacity / 2 + 2];
        excesses = new int[capacity];
    }

    /** Starts a sequence of so many symbols. The payload is twelve bits that ride for free in the state where decoding ends. */
    public void start(int count, boolean interleaved, int payload) {
        this.count = count;
        stride = interleaved ? AnsDecoder.INTERLEAVED : 1;
        Arrays.fill(states, count, count + 2 * AnsDecoder.INTERLEAVED, 0);
        states[count + stride - 1] = payload << AnsTable.STATE_SHIFT;
        escapes = 0;
    }

    /** Puts {@code symbols >> shift}, from {@code from} up to {@code to}, in front of what was coded so far. */
    public void prepend(AnsTable table, int[] symbols, int from, int to, int shift) {
        index(symbols, states, from, to, shift, table.low, table.size - 1);
        int[] encoding = table.encoding;
        for (int next = to; next > from; ) {
            next = stride == 1 ? prependOnes(encoding, states, from, next) : prependFours(encoding, states, from, next);
            if (next > from) {
                int index = states[--next];
                excesses[escapes++] = Math.abs((symbols[next] >> shift) - table.low - index);
                states[next] = earlier(encoding, encoding[index], states[next + stride]);
            }
        }
    }

    /** Clamps by sign bits, as JDK 17 does not vectorise {@code min} and {@code max}. */
    private static void index(int[] symbols, int[] indices, int from, int to, int shift, int low, int last) {
        for (int i = from; i < to; i++) {
            int index = (symbols[i] >> shift) - low;
            int beyond = (index & ~(index >> 31)) - last;
            indices[i] = last + (beyond & beyond >> 31);
        }
    }

    /** Turns indices into states, back to the next escape. The four latest states queue in registers. */
    private static int prependFours(int[] encoding, int[] states, int from, int to) {
        int first = states[to];
        int second = states[to + 1];
        int third = states[to + 2];
        int fourth = states[to + 3];
        int i = to - 1;
        for (; i >= from; i--) {
            int entry = encoding[states[i] & encoding.length - 1];
            if ((entry & AnsTable.ENCODING_ESCAPE) != 0) {
                break;
            }
            int state = earlier(encoding, entry, fourth);
            states[i] = state;
            fourth = third;
            third = second;
            second = first;
            first = state;
        }
        return i + 1;
    }

    private static int prependOnes(int[] encoding, int[] states, int from, int to) {
        int i = to - 1;
        for (int state = states[to]; i >= from; i--) {
            int entry = encoding[states[i] & encoding.length - 1];
            if ((entry & AnsTable.ENCODING_ESCAPE) != 0) {
                break;
            }
            state = earlier(encoding, entry, state);
            states[i] = state;
        }
        return i + 1;
    }

    private static int earlier(int[] encoding, int entry, int state) {
        return encoding[state + entry >>> entry & encoding.length - 1];
    }

    /** Ends the sequence and returns the bits that {@link #writeTo} will write. */
    public int finish() {
        int bits = stride * Frequencies.TOTAL_BITS + kernels.pair(states, stride, count, pairs);
        for (int i = 0; i < escapes; i++) {
            bits += BitWriter.unsignedLength(excesses[i]);
        }
        return bits;
    }

    /** Writes the first states, the symbols' bits, and the excess of each escape. */
    public void writeTo(BitWriter out) {
        for (int i = 0; i < stride; i++) {
            out.write(states[i] >> AnsTable.STATE_SHIFT, Frequencies.TOTAL_BITS);
        }
        out.writePieces(pairs, (count + 1) / 2);
        for (int i = escapes - 1; i >= 0; i--) {
            out.unsigned(excesses[i]);
        }
    }
}
