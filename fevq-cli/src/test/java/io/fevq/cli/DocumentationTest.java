package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs every Java block of the README and the manual, with its assertions on. */
class DocumentationTest {
    private static final String IMPORTS = Stream.of(
                    "java.nio.file",
                    "java.util",
                    "java.util.stream",
                    "io.fevq.codec",
                    "io.fevq.formats",
                    "io.fevq.knapsack",
                    "io.fevq.shaping")
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    @TempDir
    Path folder;

    static Stream<Arguments> examples() throws IOException {
        List<Arguments> examples = new ArrayList<>();
        try (Stream<Path> pages = Stream.concat(
                Stream.of(Path.of("../README.md")),
                Files.list(Path.of("../docs")).filter(page -> page.toString().endsWith(".md")))) {
            for (Path page : pages.toList()) {
                Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(block -> examples.add(Arguments.of(page, block.group(1))));
            }
        }
        return examples.stream();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("examples")
    void eachExampleRuns(Path page, String code) throws Exception {
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                IMPORTS + "public class Example { public static void run(Path scratch) throws Exception {"
                        + code.replace("createTempDirectory(", "createTempDirectory(scratch, ") + "}}");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Example").getMethod("run", Path.class).invoke(null, folder);
        }
    }
}
