package io.fevq.codec.bounded;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.values.ErrorBound;
import org.jspecify.annotations.Nullable;

/** Turns one block's bit patterns into bits and back. The skipped places hold anything, before and after. Not thread-safe. */
public interface PatternCoder {
    /** Writes the block so that the bound holds, and gives what {@link #decode} will. The originals stay as they are. */
    void encode(
            long[] originals,
            BlockCursor box,
            boolean @Nullable [] skip,
            ErrorBound bound,
            BitWriter out,
            long[] restored);

    /** The reader needs {@link NumberDecoder#overrun} bytes after its end. */
    void decode(BitReader in, BlockCursor box, boolean @Nullable [] skip, long[] restored);
}
