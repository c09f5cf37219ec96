package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.ArrayFile;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands in this JVM, in a temporary folder that "@" stands for. */
abstract class CommandTestBase {
    @TempDir
    Path folder;

    record Result(int code, String out, String err) {
        /** The first number that follows a JSON key. */
        double number(String key) {
            Matcher found = Pattern.compile('"' + key + "\":(?:\\{\"mean\":)?\"?([-\\d.eE]+)")
                    .matcher(out);
            assertThat(found.find()).as(out).isTrue();
            return Double.parseDouble(found.group(1));
        }
    }

    Result attempt(String line) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(
                Stream.of(line.split(" "))
                        .map(word -> word.replace("@", folder + File.separator))
                        .toArray(String[]::new),
                new PrintWriter(out, true),
                new PrintWriter(err, true));
        return new Result(code, out.toString(), err.toString());
    }

    Result run(String line) {
        Result result = attempt(line);
        assertThat(result.code).as(result.err).isZero();
        return result;
    }

    void assertRefused(int code, String line, String... causes) {
        String[] before = folder.toFile().list();
        Result result = attempt(line);
        assertThat(result.err).hasLineCount(1).contains(causes).doesNotContain("Exception");
        assertThat(result.code).isEqualTo(code);
        assertThat(result.out).isEmpty();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    }

    void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    void write(String name, ArraySource... arrays) throws IOException {
        ArrayFile.write(Dataset.of(arrays), folder.resolve(name), true);
    }

    float[] read(String name) throws IOException {
        try (ArrayFile file = ArrayFile.open(folder.resolve(name))) {
            return file.dataset().arrays().get(0).toFloats();
        }
    }
}
