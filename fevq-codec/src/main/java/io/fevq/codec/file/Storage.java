package io.fevq.codec.file;

import java.util.Locale;

/** What an array's data section holds. The ordinal is the code in the file. */
public enum Storage {
    VERBATIM,
    DEFLATED,
    CONSTANT,
    BLOCKS;

    /** The bytes of an array in each chunk of a deflated section. */
    public static final int DEFLATE_CHUNK = 1 << 18;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
