package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;

/** The low bits of wide symbols, which are as good as random and so are sent as they are. */
public final class RawBits {
    private RawBits() {}

    public static void write(BitWriter out, int[] symbols, int from, int to, int width) {
        int mask = (1 << width) - 1;
        int group = 56 / width;
        for (int i = from; i < to; i += group) {
            int count = Math.min(group, to - i);
            long bits = 0;
            for (int j = 0; j < count; j++) {
                bits = bits << width | symbols[i + j] & mask;
            }
            out.write(bits, count * width);
        }
    }

    /** Shifts each symbol left and fills in its low bits. */
    public static void read(BitReader in, int[] symbols, int from, int to, int width) {
        MalformedException.require((long) (to - from) * width <= in.remaining(), "its raw bits run past its end");
        int magnitudes = 0;
        byte[] bytes = in.bytes();
        int position = in.position();
        for (int i = from; i < to; i++, position += width) {
            int symbol = symbols[i];
            magnitudes |= symbol ^ symbol >> 31;
            symbols[i] = symbol << width | (int) (BitReader.peek(bytes, position) >>> -width);
        }
        in.seek(position);
        MalformedException.require(magnitudes <= AnsDecoder.MAX_SYMBOL >> width, "a symbol is too large");
    }
}
