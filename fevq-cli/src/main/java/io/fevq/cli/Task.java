package io.fevq.cli;

import io.fevq.codec.BadFileException;
import io.fevq.formats.FormatException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What all commands share: {@code --json}, {@code --help}, and one clear line for every fault. */
@Command(sortOptions = false, abbreviateSynopsis = true, usageHelpAutoWidth = false, usageHelpWidth = 100)
abstract class Task implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--json", order = 98, description = "Print one JSON object instead of the summary.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            order = 99,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Does the work and says what came of it. */
    abstract Outcome run() throws IOException;

    /** The file to name when a fault does not name one itself. */
    @Nullable
    Object subject() {
        return null;
    }

    @Override
    public final Integer call() {
        try {
            Outcome outcome = run();
            PrintWriter out = writesToStandardOutput()
                    ? spec.commandLine().getErr()
                    : spec.commandLine().getOut();
            out.print(json ? outcome.toJson() : outcome.toText());
            out.flush();
            return outcome.exitCode();
        } catch (ParameterException usage) {
            throw usage;
        } catch (IOException | RuntimeException | OutOfMemoryError fault) {
            spec.commandLine().getErr().println("fevq: " + Text.printable(describe(fault)));
            if (System.getenv("FEVQ_DEBUG") != null) {
                fault.printStackTrace(spec.commandLine().getErr());
            }
            return Main.BAD_INPUT;
        }
    }

    private boolean writesToStandardOutput() {
        return spec.commandLine().getParseResult().matchedOptions().stream()
                .flatMap(option -> option.stringValues().stream())
                .anyMatch(Set.of("/dev/stdout", "/dev/fd/1")::contains);
    }

    private String describe(Throwable fault) {
        Object subject = subject();
        String prefix = subject == null ? "" : subject + ": ";
        if (fault instanceof UncheckedIOException unchecked) {
            return describe(Objects.requireNonNull(unchecked.getCause()));
        } else if (fault instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + ": it exists already; name another output, or give --force to replace it";
        } else if (fault instanceof NoSuchFileException absent) {
            return absent.getFile() + ": no such file";
        } else if (fault instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        } else if (fault instanceof FormatException || fault instanceof FileSystemException) {
            return String.valueOf(fault.getMessage());
        } else if (fault instanceof BadFileException bad && bad.reason() == BadFileException.Reason.WRONG_MODEL) {
            return prefix + fault.getMessage() + "; name the right one with --model";
        } else if (fault instanceof OutOfMemoryError) {
            return prefix + "out of memory; give Java more, as in FEVQ_JAVA_OPTS=-Xmx8g";
        } else if (fault instanceof IOException
                || fault instanceof IllegalArgumentException
                || fault instanceof NoSuchElementException) {
            return prefix + fault.getMessage();
        }
        return prefix + "internal error, please report it (FEVQ_DEBUG=1 shows where): " + fault;
    }

    final boolean isGiven(String flag) {
        return spec.commandLine().getParseResult().hasMatchedOption(flag);
    }

    final void warn(String message) {
        spec.commandLine().getErr().println("fevq: warning: " + Text.printable(message));
    }

    final ParameterException usage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    /** Builds something from the flags, and calls its refusal wrong usage. */
    final <T> T fromFlags(Supplier<T> builder) {
        try {
            return builder.get();
        } catch (IllegalArgumentException refused) {
            throw usage(String.valueOf(refused.getMessage()));
        }
    }

    /** Requires exactly one of some flags, whose values follow in the same order. */
    final void requireOne(String flags, @Nullable Object... values) {
        int given = 0;
        for (Object value : values) {
            given += value != null ? 1 : 0;
        }
        if (given != 1) {
            throw usage("give " + (given == 0 ? "" : "only ") + "one of " + flags);
        }
    }
}
