package io.fevq.cli;

import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --force} flag, and the rule that no output may be one of the inputs. */
final class Outputs {
    @Option(
            names = {"-f", "--force"},
            order = 97,
            description = "Replace outputs that exist.")
    boolean force;

    OutputFile create(Path output, @Nullable Path... inputs) throws IOException {
        return OutputFile.create(checked(output, inputs), force);
    }

    static Path checked(Path output, @Nullable Path... inputs) throws IOException {
        for (Path input : inputs) {
            if (input != null
                    && Files.isRegularFile(output)
                    && Files.exists(input)
                    && Files.isSameFile(output, input)) {
                throw new FormatException(output.toString(), "the output would replace an input; choose another name");
            }
        }
        return output;
    }

    /** The path with its extension replaced. */
    static Path withExtension(Path path, String extension) {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.');
        return path.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + "." + extension);
    }
}
