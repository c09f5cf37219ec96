package io.fevq.codec.predict;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;

/** A stencil's weights, as whole multiples of a power of two: first that of the block's center, then those of the first taps. Reused. */
final class Weights {
    static final int MAX_PRECISION = 15;

    /** No weight is larger than this, times one. */
    static final int MAX_SIZE = 64;

    final long[] values = new long[Stencil.MAX_WEIGHTS];
    int count;

    /** The fractional bits. */
    int precision;

    void write(BitWriter out) {
        out.unsigned(count, 2);
        if (count > 0) {
            out.write(precision, 4);
        }
        for (int i = 0; i < count; i++) {
            out.signed(values[i], order(i));
        }
    }

    void read(BitReader in, Stencil stencil) {
        count = BitReader.within(in.unsigned(2), 0, stencil.taps().length + 1, "the number of weights");
        precision = count > 0 ? (int) in.read(4) : 0;
        for (int i = 0; i < count; i++) {
            values[i] =
                    BitReader.within(in.signed(order(i)), -MAX_SIZE << precision, MAX_SIZE << precision, "a weight");
        }
    }

    /** A weight is sent as about as long as the one before. The center's is small. */
    private int order(int index) {
        return index == 0
                ? 0
                : index == 1
                        ? precision
                        : Math.max(
                                Math.max(0, precision - 4),
                                Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.abs(values[index - 1])));
    }
}
