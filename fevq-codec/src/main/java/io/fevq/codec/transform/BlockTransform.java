package io.fevq.codec.transform;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.search.Runs;
import org.jspecify.annotations.Nullable;

/** An orthonormal transform of one block at a time, in place. Not thread-safe. */
public interface BlockTransform {
    /**
     * Turns centered values into coefficients, describes them as runs, and writes what the decoder needs to get the
     * same runs.
     *
     * @param skip which values are masked and need not come back; they are zero
     * @param bits the budget for the block
     */
    void forward(float[] data, BlockCursor box, boolean @Nullable [] skip, int bits, Runs runs, BitWriter side);

    /** Reads what {@link #forward} wrote. */
    void readSide(BitReader side, BlockCursor box, boolean @Nullable [] skip, Runs runs);

    /** Turns coefficients back into values, for the block last given to either other method. */
    void inverse(float[] data, BlockCursor box, boolean @Nullable [] skip, Runs runs);
}
