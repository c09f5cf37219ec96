package io.fevq.cli.common;

import io.fevq.cli.output.ExitCode;
import io.fevq.cli.output.FileNames;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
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
@Command(
        addMethodSubcommands = false,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = false,
        usageHelpWidth = 100)
public abstract class Task implements Callable<Integer> {
    @Spec
    public CommandSpec spec;

    @Option(names = "--json", order = 98, description = "Print one JSON object instead of the summary.")
    public boolean json;

    @Option(
            names = {"-h", "--help"},
            order = 99,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Does the work and says what came of it. */
    protected abstract Outcome run() throws IOException;

    /** The file to name when a fault does not name one itself. */
    protected @Nullable Object subject() {
        return null;
    }

    @Override
    public final Integer call() {
        VectorModule.awaitHeadStart();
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
        } catch (IOException | RuntimeException | VirtualMachineError | AssertionError | LinkageError fault) {
            spec.commandLine()
                    .getErr()
                    .println("fevq: "
                            + Text.printable(Faults.describe(
                                    fault, subject() instanceof Path path ? FileNames.nameOf(path) : subject())));
            if (System.getenv("FEVQ_DEBUG") != null) {
                fault.printStackTrace(spec.commandLine().getErr());
            }
            return ExitCode.BAD_INPUT;
        }
    }

    private boolean writesToStandardOutput() {
        return spec.commandLine().getParseResult().matchedOptions().stream()
                .flatMap(option -> option.stringValues().stream())
                .anyMatch(Set.of("/dev/stdout", "/dev/fd/1")::contains);
    }

    /** The output that was asked for, or else the input's name with another extension. */
    public final Path outputFor(Path input, @Nullable Path asked, String extension) {
        if (asked == null && FileNames.isPiped(input)) {
            throw usage("standard input has no name, so name the output with -o");
        }
        return asked != null ? asked : FileNames.withExtension(input, extension);
    }

    public final boolean isGiven(String flag) {
        return spec.commandLine().getParseResult().hasMatchedOption(flag);
    }

    public final void warn(String message) {
        spec.commandLine().getErr().println("fevq: warning: " + Text.printable(Faults.withFlag(message)));
    }

    public final ParameterException usage(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    /** Builds something from the flags, and calls its refusal wrong usage. */
    public final <T> T fromFlags(Supplier<T> builder) {
        try {
            return builder.get();
        } catch (IllegalArgumentException refused) {
            throw usage(String.valueOf(refused.getMessage()));
        }
    }

    /** Requires exactly one of some flags, whose values follow in the same order. */
    public final void requireOne(String flags, @Nullable Object... values) {
        int given = 0;
        for (Object value : values) {
            given += value != null ? 1 : 0;
        }
        if (given != 1) {
            throw usage("give " + (given == 0 ? "" : "only ") + "one of " + flags);
        }
    }
}
