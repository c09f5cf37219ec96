package io.fevq.formats;

import java.io.IOException;

/** A file that cannot be read or written in its format. The message names the file, the place and the cause. */
public final class FormatException extends IOException {
    private static final long serialVersionUID = 1;

    /** Reports a fault in the named file. */
    public FormatException(String file, String fault) {
        super(file + ": " + fault);
    }
}
