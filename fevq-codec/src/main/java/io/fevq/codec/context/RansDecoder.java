package io.fevq.codec.context;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.MalformedException;

/** Reads what a {@link RansEncoder} wrote. Reused. */
final class RansDecoder {
    private byte[] bytes = new byte[0];
    private int position;
    private int end;
    private long state;

    /** Starts on the code at the reader's position, and moves the reader past it. */
    void open(BitReader in) {
        long words = in.unsigned(RansEncoder.COUNT_ORDER);
        int length = RansEncoder.FLOOR_BITS + (int) in.read(RansEncoder.LENGTH_BITS);
        state = 1L << length | in.read(length);
        MalformedException.require(words <= in.remaining() / RansEncoder.WORD_BITS, "its code runs past its end");
        bytes = in.bytes();
        position = in.position();
        end = position + (int) words * RansEncoder.WORD_BITS;
        in.seek(end);
    }

    /** The slot that tells the next symbol. */
    int slot() {
        return (int) state & RansEncoder.TOTAL - 1;
    }

    /** Passes a symbol, given how far into its slots the present one is. */
    void advance(int within, int frequency) {
        long next = frequency * (state >>> RansEncoder.TOTAL_BITS) + within;
        int needed = (int) (next - (1L << RansEncoder.FLOOR_BITS) >> 63) & RansEncoder.WORD_BITS;
        state = next << needed | BitReader.peek(bytes, Math.min(position, end)) >>> 1 >>> 63 - needed;
        position += needed;
    }

    /** Refuses a code that did not end where and as every code does. */
    void close() {
        MalformedException.require(
                position == end && state == 1L << RansEncoder.FLOOR_BITS, "its code does not end with its values");
    }
}
