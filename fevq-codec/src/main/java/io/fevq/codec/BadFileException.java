package io.fevq.codec;

import java.io.IOException;

/** A stored file that cannot be read, with the reason and the place. */
public final class BadFileException extends IOException {
    private static final long serialVersionUID = 1;

    /** Why a file was refused. */
    public enum Reason {
        /** It is some other kind of file. */
        FOREIGN,
        /** A later version of fevq wrote it. */
        TOO_NEW,
        /** Its end is missing. */
        TRUNCATED,
        /** A checksum or a field is wrong. */
        CORRUPT,
        /** It was made with a vector model that was not given. */
        WRONG_MODEL
    }

    /** Why the file was refused. */
    private final Reason reason;

    /** Where in the file. */
    private final long offset;

    /** Reports a fault at a byte offset. */
    public BadFileException(Reason reason, long offset, String message) {
        super(message);
        this.reason = reason;
        this.offset = offset;
    }

    /** Returns why the file was refused. */
    public Reason reason() {
        return reason;
    }

    /** Returns the byte offset of the fault, or of the start of the stretch that holds it. */
    public long offset() {
        return offset;
    }
}
