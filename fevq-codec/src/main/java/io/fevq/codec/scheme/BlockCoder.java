package io.fevq.codec.scheme;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Turns one block's values into a given number of bytes and back, allocating nothing once warm. Not thread-safe. */
public interface BlockCoder {
    /**
     * Fills exactly {@code size} bytes.
     *
     * @param skip which values are masked, if any are
     * @param decoded if given, receives what {@link #decode} would make of the bytes
     */
    void encode(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            byte[] out,
            int at,
            int size,
            @Nullable ValueBuffer decoded);

    /** Gives finite values everywhere, masked places included, or throws {@link MalformedException}. */
    void decode(byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values);
}
