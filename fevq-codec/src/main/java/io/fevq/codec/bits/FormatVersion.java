package io.fevq.codec.bits;

import java.util.Optional;

/** A version of the stored formats. It is read once, from the start of a file or a model, and handed down. */
public enum FormatVersion {
    V1,
    V2;

    /** What encoders write. */
    public static final FormatVersion CURRENT = V2;

    /** The version that a stored byte names, if this release knows it. */
    public static Optional<FormatVersion> of(int number) {
        return number >= 1 && number <= CURRENT.number() ? Optional.of(values()[number - 1]) : Optional.empty();
    }

    public int number() {
        return ordinal() + 1;
    }

    public boolean isAtLeast(FormatVersion other) {
        return compareTo(other) >= 0;
    }

    /** What to tell the user about a later version. */
    public static String tooNew(int number) {
        return "too new: it has format version " + number + " and this fevq reads up to " + CURRENT.number()
                + "; use a newer fevq";
    }
}
