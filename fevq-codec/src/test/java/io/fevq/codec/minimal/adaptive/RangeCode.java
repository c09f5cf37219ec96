package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Bytes;

/** Gives the slots of a range code, one symbol after another. */
final class RangeCode {
    private static final long LEAST_STATE = 1 << 22;

    private final Bits words;
    private long state;

    /** Leaves the bits just after the words. */
    RangeCode(Bits in) {
        long count = in.u(6);
        int length = 22 + (int) in.bits(4);
        state = (1L << length) + in.bits(length);
        words = new Bits(in.bytes(2 * count));
    }

    int slot() {
        return (int) (state % 4096);
    }

    /** Moves past the symbol that owns the slot. */
    void take(int start, int frequency) {
        state = frequency * (state >> 12) + slot() - start;
        if (state < LEAST_STATE) {
            state = (state << 16) + words.bits(16);
        }
    }

    void finish() {
        Bytes.require(state == LEAST_STATE && !words.hasMore(), "the end of a range code");
    }
}
