package io.fevq.formats.io;

import com.fasterxml.jackson.core.JsonProcessingException;

/** Jackson's messages, for people. */
public final class JsonFaults {
    private JsonFaults() {}

    /** The cause, without the parts that speak of Jackson's own classes and sources. */
    public static String cause(JsonProcessingException fault) {
        return fault.getOriginalMessage()
                .replaceFirst("(?s) \\((?:start marker|for \\w+ starting).*", "")
                .replaceFirst(", from `[^`]*`", "")
                .replaceFirst(
                        "Non-standard token '([^']*)'.*",
                        "$1 is not a number that JSON has; write null or a finite number")
                .replaceFirst(":? \\(?(?:enable `|not recognized as one).*", "");
    }

    /** The cause, after the line on which it stands. */
    public static String withLine(JsonProcessingException fault) {
        return (fault.getLocation() == null ? "" : "line " + fault.getLocation().getLineNr() + ": ")
                + "not valid JSON: " + cause(fault);
    }
}
