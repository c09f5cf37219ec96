package io.fevq.formats;

import java.util.Optional;
import java.util.stream.Stream;

/** Advice with which a fault's or a warning's message may end. A program can add how its own users follow it, such as by a flag. */
public enum Remedy {
    /** Use {@link ArrayFile#openRaw}. */
    RAW_LAYOUT("give its type and shape"),
    /** Use {@link ArrayFile#select}. */
    ONE_ARRAY("write .npz, or pick one array"),
    /** Use {@link TableOptions#withDecimalMark}. */
    DECIMAL_MARK("give the decimal mark"),
    /** Use {@link TableOptions#withEncoding}. */
    ENCODING("give its encoding"),
    /** Use the constructor of {@link OptionTable.Names}. */
    OBJECTIVE("name the objective's column");

    private final String words;

    Remedy(String words) {
        this.words = words;
    }

    /** Returns the advice with which a message ends, if any. */
    public static Optional<Remedy> in(String message) {
        return Stream.of(values())
                .filter(remedy -> message.endsWith(remedy.words))
                .findFirst();
    }

    /** Returns the advice in words. */
    @Override
    public String toString() {
        return words;
    }
}
