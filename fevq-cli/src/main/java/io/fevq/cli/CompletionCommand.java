package io.fevq.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        description = "Print a completion script for bash and zsh.",
        footer = {"", "Example:", "  source <(fevq completion)"})
final class CompletionCommand extends Task {
    @Override
    Outcome run() {
        String script = AutoComplete.bash("fevq", spec.root().commandLine());
        Outcome outcome = new Outcome().put("script", script);
        script.lines().forEach(outcome::line);
        return outcome;
    }
}
