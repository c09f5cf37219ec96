package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Offsets and counts past 32 bits, on an array that is made up as it is read. */
class LargeArrayTest {
    private static final int WIDTH = 1 << 16;
    private static final long ROWS = (1L << 15) + 3;

    /** Zeros, but for a ramp in the last row. */
    private record Sparse(ArrayInfo info) implements ArraySource {
        @Override
        public void read(long position, byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 0);
            for (long at = Math.max(position, (ROWS - 1) * WIDTH); at < position + length; at++) {
                into[offset + (int) (at - position)] = (byte) (at / 1024 % 64);
            }
        }
    }

    @Test
    void moreThanTwoBillionValuesGoThrough(@TempDir Path folder) throws IOException {
        ArraySource array = new Sparse(new ArrayInfo("", DataType.of(DataType.Kind.SIGNED, 8), ROWS, WIDTH));
        Path path = folder.resolve("large.fevq");
        try (OutputStream out = Files.newOutputStream(path)) {
            Compressor.atBits(0.5).withTransform(Transform.ROTATE).compress(Dataset.of(array), out);
        }
        assertThat(Files.size(path)).isLessThanOrEqualTo(ROWS * WIDTH / 16 + 352);
        try (FevqFile file = FevqFile.open(path)) {
            assertThat(file.array().rows(ROWS - 2, ROWS - 1).toFloats()).containsOnly(0);
            assertThat(Fixtures.snr(
                            array.rows(ROWS - 1, ROWS).toFloats(),
                            file.array().rows(ROWS - 1, ROWS).toFloats()))
                    .isGreaterThan(2);
        }
    }
}
