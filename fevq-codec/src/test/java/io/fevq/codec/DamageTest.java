package io.fevq.codec;

import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.file.Header;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
    private static void assertRefused(byte[] file, BadFileException.Reason reason) {
        assertThatThrownBy(() -> open(file).toFloats())
                .isInstanceOfSatisfying(
                        BadFileException.class,
                        fault -> assertThat(fault.reason()).isEqualTo(reason));
    }

    private static byte[] small() {
        float[] values = gaussian(600, 1);
        values[3] = Float.NaN;
        return Compressor.atBits(3).compress(values);
    }

    @Test
    void everyByteIsCovered() {
        byte[] file = small();
        for (int at = 0; at < file.length; at++) {
            byte[] damaged = file.clone();
            damaged[at] ^= 16;
            assertRefused(damaged, at < 4 ? BadFileException.Reason.FOREIGN : BadFileException.Reason.CORRUPT);
        }
    }

    @Test
    void everyCutIsSeen() {
        byte[] file = small();
        for (int length = 1; length < file.length; length++) {
            assertRefused(Arrays.copyOf(file, length), BadFileException.Reason.TRUNCATED);
        }
        assertRefused(Arrays.copyOf(file, file.length + 1), BadFileException.Reason.CORRUPT);
    }

    @Test
    void aLaterVersionIsToldApart() {
        byte[] file = small();
        file[4] = 3;
        ByteBuffer.wrap(file).order(LITTLE_ENDIAN).putInt(10, Header.checksum(file, 10));
        assertRefused(file, BadFileException.Reason.TOO_NEW);
    }

    @Test
    void damageIsLocatedAndTheRestSurvives(@TempDir Path folder) throws IOException {
        byte[] file = Compressor.atBits(8).compress(gaussian(256 * 1024, 1), 256, 1024);
        float[] sound = open(file).toFloats();
        file[100_000] ^= 1;
        assertThat(open(file).rows(0, 64).toFloats()).isEqualTo(Arrays.copyOf(sound, 64 * 1024));
        assertThatThrownBy(() -> open(file).toFloats()).hasMessageContaining("rows 80:96");

        BitSet lost = new BitSet();
        Path path = Files.write(folder.resolve("cut.fevq"), Arrays.copyOf(file, 240_000));
        try (FevqFile salvaged = FevqFile.salvage(path, (array, from, to) -> lost.set((int) from, (int) to))
                .withThreads(1)) {
            float[] values = salvaged.array().toFloats();
            assertThat(values)
                    .isEqualTo(Fixtures.floats(sound.length, i -> lost.get(i / 1024) ? Double.NaN : sound[i]));
            assertThat(lost.cardinality()).isBetween(64, 112);
        }
    }
}
