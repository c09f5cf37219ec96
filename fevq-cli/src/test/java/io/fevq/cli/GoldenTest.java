package io.fevq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that released versions wrote. Neither they nor their digests may ever change; a new format version adds its own. */
class GoldenTest extends CommandTestBase {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    static Stream<Arguments> digests() throws IOException {
        return Files.readAllLines(GOLDEN.resolve("digests.txt")).stream()
                .map(line -> Arguments.of((Object[]) line.split(" +")));
    }

    private String digest(String name) throws Exception {
        return HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(folder.resolve(name))));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("digests")
    void eachDecodesAsItAlwaysDid(String digest, String output) throws Exception {
        run("decompress " + GOLDEN.resolve(output.substring(0, output.indexOf('.')) + ".fevq") + " --model "
                + GOLDEN.resolve("model.fevqm") + " -o @" + output);
        assertThat(digest(output)).isEqualTo(digest);
    }

    /** What the file formats keep in version 2. The codec's own golden files cover its schemes. */
    @Test
    void filesOfVersionTwoComeBackAsTheyAlwaysDid() throws Exception {
        Path second = GOLDEN.resolveSibling("golden-2");
        for (String output : List.of("folder", "spaced.csv", "truth.ibin", "unsound.sigmf-data")) {
            run("decompress " + second.resolve(output.replaceFirst("[.].*", "") + ".fevq") + " -o @" + output);
        }
        assertThat(Files.readAllLines(second.resolve("digests.txt")))
                .hasSize(8)
                .allSatisfy(line -> assertThat(digest(line.split(" +")[1])).isEqualTo(line.split(" +")[0]));
    }

    /** The digest is of what release 1.0 gives for the same three commands. */
    @Test
    void aModelOfVersionOneStillGivesItsCodes() throws Exception {
        String model = " --model " + GOLDEN.resolve("model.fevqm");
        run("decompress " + GOLDEN.resolve("codes.fevq") + model + " -o @rows.npy");
        run("compress @rows.npy" + model);
        run("decompress @rows.fevq" + model + " -o @again.npy");
        assertThat(digest("again.npy")).isEqualTo("644805cb91119849b1d791fdf6f1128a3189f820ebbebdb8394134cf7de5f714");
    }

    @Test
    void aSavedDesignStillGivesItsIndices() {
        run("decompress " + GOLDEN.resolve("quantizer.fevq") + " -o @levels.npy");
        run("compress @levels.npy --quantizer " + GOLDEN.resolve("design.json") + " --effort best");
        assertThat(run("compare @levels.npy @levels.fevq --json").number("max_error"))
                .isZero();
    }

    /** The quantiser's golden file pins rounded counts; this pins those of a transmitter, and the framing. */
    @Test
    void savedSymbolsStillGiveTheirFile() {
        run("shape decode --ask 8 --length 96 --bits 168 " + GOLDEN.resolve("symbols.npy") + " -o @short.txt");
        run("shape decode --ask 8 --length 1400 --bits 2450 " + GOLDEN.resolve("long-symbols.npy") + " -o @long.txt");
        assertThat(folder.resolve("short.txt")).hasContent("fevq").hasSameBinaryContentAs(folder.resolve("long.txt"));
    }
}
