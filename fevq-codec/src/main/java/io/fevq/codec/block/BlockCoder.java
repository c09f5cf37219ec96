package io.fevq.codec.block;

import io.fevq.codec.entropy.MalformedException;
import io.fevq.codec.scale.Samples;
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
            Samples values,
            Box box,
            boolean @Nullable [] skip,
            byte[] out,
            int at,
            int size,
            @Nullable Samples decoded);

    /** Gives finite values everywhere, masked places included, or throws {@link MalformedException}. */
    void decode(byte[] in, int at, int size, Box box, boolean @Nullable [] skip, Samples values);
}
