package io.fevq.formats.io;

import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the caller said about a table.
 *
 * @param decimalMark zero if it is to be detected
 */
public record TextOptions(@Nullable Charset encoding, char decimalMark, Consumer<String> warnings) {}
