package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.minimal.Agreement;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.MinimalDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files of version 2 that release 1.1 wrote, which together use all that it added. Neither they nor their digests may ever change. */
class GoldenFilesTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden");

    static Stream<Arguments> digests() throws IOException {
        return Files.readAllLines(GOLDEN.resolve("digests.txt")).stream()
                .map(line -> Arguments.of((Object[]) line.split(" +")));
    }

    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(GOLDEN.resolve(name + ".fevq"));
    }

    /** A file of codes has its model beside it. */
    private static byte[] model(String name) throws IOException {
        Path model = GOLDEN.resolve(name + ".fevqm");
        return Files.exists(model) ? Files.readAllBytes(model) : null;
    }

    private static FevqFile open(String name, byte[] bytes) throws IOException {
        FevqFile file = FevqFile.open(bytes);
        return model(name) == null ? file : file.withModel(VectorModel.load(new ByteArrayInputStream(model(name))));
    }

    private static String digest(FevqFile file) throws Exception {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        for (StoredArray array : file.arrays()) {
            array.transferTo(0, array.info().bytes(), new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("digests")
    void eachDecodesAsItAlwaysDid(String digest, String name) throws Exception {
        assertThat(digest(open(name, bytes(name)))).isEqualTo(digest);
    }

    @Test
    void theSpecificationReadsThemAndTheyUseAllOfIt() throws IOException {
        Set<Feature> unmet = EnumSet.range(Feature.CALIBRATED, Feature.PATCHED_RAMP);
        for (Arguments line : digests().toList()) {
            String name = (String) line.get()[1];
            MinimalDecoder decoder = new MinimalDecoder();
            Agreement.check(
                    decoder.decode(bytes(name), model(name)),
                    open(name, bytes(name)).arrays(),
                    decoder.met());
            unmet.removeAll(decoder.met());
        }
        assertThat(unmet).isEmpty();
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("digests")
    void aCutOrAFlippedByteIsRefused(String digest, String name) throws IOException {
        byte[] sound = bytes(name);
        for (int at = 0; at < sound.length; at += 1 + at / 8) {
            byte[] flipped = sound.clone();
            flipped[at] ^= (byte) (1 << at % 8);
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, at))) {
                assertThatThrownBy(() -> digest(open(name, damaged)))
                        .as("byte %d", at)
                        .isInstanceOf(BadFileException.class);
            }
        }
    }
}
