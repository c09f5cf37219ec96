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

    /** A single symbol's excess, or a pair's two symbols. */
    private final Escapes escapes = new Escapes();

    private int count;
    private int stride;

    /** The first token coded so far. */
    private int front;

    public AnsEncoder(Kernels kernels, int capacity) {
        this.kernels = kernels;
        states = new int[capacity + 2 * AnsDecoder.INTERLEAVED];
        pairs = new long[capacity / 2 + 2];
    }

    /** Starts a sequence of so many tokens, each a symbol or a pair. The payload is twelve bits that ride for free in the state where decoding ends. */
    public void start(int count, boolean interleaved, int payload) {
        this.count = count;
        stride = interleaved ? AnsDecoder.INTERLEAVED : 1;
        Arrays.fill(states, count, count + 2 * AnsDecoder.INTERLEAVED, 0);
        states[count + stride - 1] = payload << AnsTable.STATE_SHIFT;
        front = count;
        escapes.clear();
    }

    /** Puts {@code symbols >> shift}, from {@code from} up to {@code to}, in front of what was coded so far. */
    public void prepend(AnsTable table, int[] symbols, int from, int to, int shift) {
        int start = front - (to - from);
        kernels.tokens(symbols, from, states, start, to - from, shift, table.low, table.size - 1);
        int[] encoding = table.encoding;
        while (front > start) {
            front = stride == 1
                    ? prependOnes(encoding, states, start, front)
                    : prependFours(encoding, states, start, front);
            if (front > start) {
                int index = states[--front];
                escapes.add(null, Math.abs((symbols[from + front - start] >> shift) - table.low - index), 0);
                states[front] = earlier(encoding, encoding[index], states[front + stride]);
            }
        }
    }

    /** Puts so many pairs in front of an interleaved sequence. Their first symbols stand from {@code from} on, and their second ones after those. */
    public void prepend(PairTable table, int[] symbols, int from, int half) {
        int start = front - half;
        kernels.pairTokens(symbols, from, states, start, half);
        int[] encoding = table.states.encoding;
        while ((front = prependFours(encoding, states, start, front)) > start) {
            front--;
            escapes.add(table, symbols[from + front - start], symbols[from + half + front - start]);
            states[front] = earlier(encoding, encoding[0], states[front + stride]);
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
        for (int i = 0; i < escapes.count(); i++) {
            PairTable table = escapes.table(i);
            bits += table == null
                    ? BitWriter.unsignedLength(escapes.first(i))
                    : table.escapeLength(escapes.first(i), escapes.second(i));
        }
        return bits;
    }

    /** Writes the first states, the symbols' bits, and the excess of each escape. */
    public void writeTo(BitWriter out) {
        for (int i = 0; i < stride; i++) {
            out.write(states[i] >> AnsTable.STATE_SHIFT, Frequencies.TOTAL_BITS);
        }
        out.writePieces(pairs, (count + 1) / 2);
        for (int i = escapes.count() - 1; i >= 0; i--) {
            PairTable table = escapes.table(i);
            if (table == null) {
                out.unsigned(escapes.first(i));
            } else {
                table.writeEscape(out, escapes.first(i), escapes.second(i));
            }
        }
    }
}
