package io.fevq.cli.common;

import io.fevq.codec.BadFileException;
import io.fevq.formats.FormatException;
import io.fevq.formats.Remedy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts a fault into one line for the user: what is wrong with the input and which flag helps, or that the bug is ours. */
final class Faults {
    private Faults() {}

    /** The subject is the file to name if the fault names none. */
    static String describe(Throwable fault, @Nullable Object subject) {
        String prefix = subject == null ? "" : subject + ": ";
        if (fault instanceof UncheckedIOException unchecked) {
            return describe(Objects.requireNonNull(unchecked.getCause()), subject);
        } else if (fault instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + ": it exists already; name another output, or give --force to replace it";
        } else if (fault instanceof NoSuchFileException absent) {
            return absent.getFile() + ": no such file";
        } else if (fault instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        } else if (fault instanceof FormatException || fault instanceof FileSystemException) {
            return withFlag(String.valueOf(fault.getMessage()));
        } else if (fault instanceof BadFileException bad && bad.reason() == BadFileException.Reason.WRONG_MODEL) {
            return prefix + fault.getMessage() + "; name the right one with --model";
        } else if (fault instanceof OutOfMemoryError) {
            return prefix + "out of memory; give Java more, as in FEVQ_JAVA_OPTS=-Xmx8g";
        } else if (fault instanceof IOException || isRefusal(fault)) {
            return prefix + fault.getMessage();
        }
        return "this is a bug in fevq, not a fault in " + (subject == null ? "your command" : subject) + " (" + fault
                + "); run it again with FEVQ_DEBUG=1 for the trace, and please report that";
    }

    /** Whether fevq itself threw this to refuse something. The same classes from the JDK or a library mean that fevq called them wrongly. */
    private static boolean isRefusal(Throwable fault) {
        StackTraceElement[] trace = fault.getStackTrace();
        return (fault instanceof IllegalArgumentException || fault instanceof NoSuchElementException)
                && fault.getMessage() != null
                && trace.length > 0
                && trace[0].getClassName().startsWith("io.fevq.");
    }

    /** Adds the flag by which a library's advice is followed. */
    static String withFlag(String message) {
        return message
                + Remedy.in(message)
                        .map(remedy -> switch (remedy) {
                            case RAW_LAYOUT -> " with --dtype and --shape";
                            case ONE_ARRAY -> " with --array";
                            case DECIMAL_MARK -> " with --decimal-mark";
                            case ENCODING -> " with --encoding";
                            case OBJECTIVE -> " with --minimize or --maximize";
                        })
                        .orElse("");
    }
}
