package io.fevq.cli.output;

/** What the process returns when it is not done. */
public final class ExitCode {
    public static final int BAD_INPUT = 1;
    public static final int WRONG_USAGE = 2;

    private ExitCode() {}
}
