package io.fevq.codec.file;

import io.fevq.codec.bits.FormatVersion;
import java.util.Locale;

/** What an array's data section holds. The ordinal is the code in the file. */
public enum Storage {
    VERBATIM,
    DEFLATED,
    CONSTANT,
    BLOCKS,
    /** Blocks of unlike sizes, after a {@link BlockIndex}. */
    INDEXED,
    /** Nothing: the array equals another. */
    COPY;

    /** The bytes of an array in each chunk of a deflated section. */
    public static final int DEFLATE_CHUNK = 1 << 18;

    public boolean hasBlocks() {
        return this == BLOCKS || this == INDEXED;
    }

    /** The last that a version has. */
    static Storage last(FormatVersion version) {
        return version.isAtLeast(FormatVersion.V2) ? COPY : BLOCKS;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
