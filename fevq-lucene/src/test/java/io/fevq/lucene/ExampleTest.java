package io.fevq.lucene;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the manual's example, with its assertions on. */
class ExampleTest {
    private static final String IMPORTS = Stream.of(
                    "java.util",
                    "io.fevq.codec",
                    "io.fevq.lucene",
                    "org.apache.lucene.codecs",
                    "org.apache.lucene.codecs.lucene104",
                    "org.apache.lucene.document",
                    "org.apache.lucene.index",
                    "org.apache.lucene.search",
                    "org.apache.lucene.store")
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    @Test
    void itRuns(@TempDir Path folder) throws Exception {
        String code = Files.readString(Path.of("../docs/lucene.md")).split("```(java lucene)?")[1];
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                IMPORTS + "public class Example { public static void run() throws Exception {" + code + "}}");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Example").getMethod("run").invoke(null);
        }
    }
}
