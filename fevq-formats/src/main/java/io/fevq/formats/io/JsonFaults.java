package io.fevq.formats.io;

import com.fasterxml.jackson.core.JsonProcessingException;

/** Jackson's messages, for people. */
public final class JsonFaults {
    private JsonFaults() {}

    /** The cause, without the parts that speak of Jackson's own classes and sources. */
    public static String cause(JsonProcessingException fault) {
        return fault.getOriginalMessage()
                .replaceFirst("(?s) \\((?:start marker|for \\w+ starting).*", "")
                .replaceFirst(", from `[^`]*`", "");
    }
}
