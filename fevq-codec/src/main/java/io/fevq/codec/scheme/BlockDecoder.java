package io.fevq.codec.scheme;

import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Turns one block's bytes into its values, allocating nothing once warm. Not thread-safe. */
public interface BlockDecoder {
    /** Gives finite values everywhere, masked places included, or throws {@link MalformedException}. */
    void decode(byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values);
}
