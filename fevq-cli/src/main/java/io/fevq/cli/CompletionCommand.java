package io.fevq.cli;

import io.fevq.cli.common.Task;
import io.fevq.cli.output.Outcome;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Print a completion script for bash and zsh.",
        footer = {"", "Example:", "  source <(fevq completion)"})
final class CompletionCommand extends Task {
    @Override
    protected Outcome run() {
        String script = AutoComplete.bash("fevq", spec.root().commandLine());
        Outcome outcome = new Outcome().put("script", script);
        script.lines().forEach(outcome::line);
        return outcome;
    }
}
