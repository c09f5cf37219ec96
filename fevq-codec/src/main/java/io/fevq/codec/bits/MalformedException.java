package io.fevq.codec.bits;

/** Stored bits that no encoder writes. Whoever knows the file offset turns it into the public exception. */
public final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public MalformedException(String message) {
        super(message);
    }

    /** Throws unless the condition holds. */
    public static void require(boolean holds, String fault) {
        if (!holds) {
            throw new MalformedException(fault);
        }
    }
}
