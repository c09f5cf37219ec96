package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzTest {
    @TempDir
    Path folder;

    private static List<Path> files(String directory) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources", directory))) {
            return files.filter(path -> Fuzz.KINDS.contains(kindOf(path)))
                    .sorted()
                    .toList();
        }
    }

    private static String kindOf(Path path) {
        return path.toString().substring(path.toString().lastIndexOf('.') + 1);
    }

    static List<Path> found() throws IOException {
        return files("fuzz");
    }

    static List<Path> golden() throws IOException {
        List<Path> all = new ArrayList<>(files("golden"));
        all.addAll(files("golden-2"));
        all.addAll(files("../../../../fevq-codec/src/test/resources/golden"));
        all.removeIf(file -> file.toFile().length() > 6000);
        return all;
    }

    @ParameterizedTest
    @MethodSource("found")
    void whatOnceEscapedIsHandled(Path input) throws IOException {
        byte[] bytes = Files.readAllBytes(input);
        assertThatCode(() -> Fuzz.run(kindOf(input), bytes, folder)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @MethodSource("golden")
    void changedBytesAreReadOrRefused(Path input) throws IOException {
        byte[] bytes = Files.readAllBytes(input);
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 30; round++) {
            byte[] changed = bytes.clone();
            changed[random.nextInt(Math.min(bytes.length, 8 << round % 10))] ^= (byte) (1 << random.nextInt(8));
            refused += Fuzz.run(kindOf(input), changed, folder) ? 0 : 1;
        }
        assertThat(refused).isPositive();
    }
}
