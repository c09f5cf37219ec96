package io.fevq.formats.io;

import java.nio.charset.Charset;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the caller said about a table.
 *
 * @param decimalMark zero if it is to be detected
 * @param exact the names of the columns to keep as they are written
 * @param sameText whether a cell stays text unless its number would be printed just so */
public record TextOptions(
        @Nullable Charset encoding,
        char decimalMark,
        Consumer<String> warnings,
        Predicate<String> exact,
        boolean sameText) {}
