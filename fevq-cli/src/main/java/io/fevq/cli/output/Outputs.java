package io.fevq.cli.output;

import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --force} flag, and the rule that no output may be one of the inputs. */
public final class Outputs {
    @Option(
            names = {"-f", "--force"},
            order = 97,
            description = "Replace outputs that exist.")
    public boolean force;

    private final Set<Path> taken = new HashSet<>();

    public OutputFile create(Path output, @Nullable Path... inputs) throws IOException {
        if (!taken.add(output.toAbsolutePath().normalize())) {
            throw new FormatException(output.toString(), "it is named for two outputs");
        }
        return OutputFile.create(checked(output, inputs), force);
    }

    @Nullable
    public OutputFile createIfAsked(@Nullable Path output, @Nullable Path... inputs) throws IOException {
        return output == null ? null : create(output, inputs);
    }

    /** Starts one of our own files, under any name that would not pass it off as another program's. */
    public OutputFile createOwn(String extension, Path output, @Nullable Path... inputs) throws IOException {
        if (FileNames.namesAFormat(checked(output, inputs))) {
            throw new FormatException(
                    output.toString(), "this command writes a ." + extension + " file; choose another name");
        }
        return create(output, inputs);
    }

    @Nullable
    public OutputFile createChartIfAsked(@Nullable Path output, @Nullable Path... inputs) throws IOException {
        if (output != null && !List.of("svg", "").contains(FileNames.extension(output))) {
            throw new FormatException(output.toString(), "charts are SVG; name it .svg");
        }
        return createIfAsked(output, inputs);
    }

    /** Commits the files that were asked for, once all of them are written out. */
    public static void commit(@Nullable OutputFile... files) throws IOException {
        List<OutputFile> asked = Stream.of(files).filter(Objects::nonNull).toList();
        for (OutputFile file : asked) {
            file.flush();
        }
        for (OutputFile file : asked) {
            file.commit();
        }
    }

    public static Path checked(Path output, @Nullable Path... inputs) throws IOException {
        if (output.toString().equals("-")) {
            throw new FormatException("-", "to write into a pipe, give /dev/stdout");
        }
        for (Path input : inputs) {
            if (input != null
                    && Files.isDirectory(input)
                    && output.toAbsolutePath()
                            .normalize()
                            .startsWith(input.toAbsolutePath().normalize())) {
                throw new FormatException(
                        output.toString(), "the output would lie within the folder that is read; choose another name");
            }
            for (Path part : input == null ? List.<Path>of() : FileNames.parts(input)) {
                if (Files.isRegularFile(output) && Files.exists(part) && Files.isSameFile(output, part)) {
                    throw new FormatException(
                            output.toString(), "the output would replace an input; choose another name");
                }
            }
        }
        return output;
    }
}
