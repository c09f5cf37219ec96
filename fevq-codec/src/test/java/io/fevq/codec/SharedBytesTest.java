package io.fevq.codec;

import static io.fevq.codec.Fixtures.floats;
import static io.fevq.codec.Fixtures.gaussian;
import static io.fevq.codec.Fixtures.open;
import static io.fevq.codec.Fixtures.snr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Blocks get the bytes that they need. */
class SharedBytesTest {
    private static final int BLOCK = 16384;

    /** Every other block is so many times as loud. */
    private static float[] alternating(int blocks, double ratio) {
        float[] noise = gaussian(blocks * BLOCK, 1);
        return floats(noise.length, i -> noise[i] * (i / BLOCK % 2 == 0 ? 1 : ratio));
    }

    @Test
    void theGainIsThatOfWaterFilling() throws IOException {
        float[] values = alternating(8, 8);
        StoredArray shared = open(Compressor.atBits(4).compress(values));
        StoredArray even = open(Compressor.atBits(4).withEvenBlocks().compress(values));
        // The arithmetic over the geometric mean of the variances 1 and 64.
        assertThat(snr(values, shared.toFloats()) - snr(values, even.toFloats()))
                .isCloseTo(10 * Math.log10(32.5 / 8), within(0.08));
        assertThat(8.0 * shared.blockSizes().getMax() / BLOCK).isCloseTo(5.5, within(0.06));
        assertThat(even.hasEvenBlocks()).isTrue();
        assertThat(even.blockSizes().getMax()).isEqualTo(even.blockBytes());
    }

    @Test
    void blocksThatAreAlikeHaveNoIndex() throws IOException {
        assertThat(open(Compressor.atBits(4).compress(alternating(8, 1))).hasEvenBlocks())
                .isTrue();
    }

    @Test
    void noBlockFallsUnderHalfTheMeanUnlessItIsExact() throws IOException {
        StoredArray array = open(Compressor.atBits(4).compress(alternating(8, 1e9)));
        assertThat(array.blockSizes().getMin()).isBetween(BLOCK / 4 - 2L, BLOCK / 4 + 20L);
        float[] holes = alternating(8, Double.NaN);
        StoredArray sparse = open(Compressor.atBits(4).compress(holes));
        assertThat(sparse.blockSizes().getMin()).isZero();
        assertThat(snr(holes, sparse.toFloats())).isGreaterThan(6.02 * 8 - 0.7);
    }

    @Test
    void manyBlocksAreGroupedAndRowsStillReadLittle(@TempDir Path folder) throws IOException {
        int blocks = 1100;
        float[] noise = gaussian(BLOCK + blocks, 1);
        float[] values = floats(blocks * BLOCK, i -> noise[i % BLOCK + i / BLOCK] * (1 + i / BLOCK % 7));
        byte[] file = Compressor.atBits(2)
                .withTransform(Transform.ROTATE)
                .withEffort(Effort.FAST)
                .compress(values, blocks, BLOCK);
        assertThat(file.length).isBetween(values.length / 4 - 2000, values.length / 4 + 352);
        float[] whole = open(file).toFloats();
        assertThat(snr(values, whole)).isGreaterThan(12.04 - 1.7 + 1.5);

        // Only the index and the row's own page are read, so damage to any other page goes unseen.
        file[file.length / 2] ^= 1;
        for (int row : new int[] {20, 63, 64, 1099}) {
            assertThat(open(file).rows(row, row + 1).toFloats())
                    .isEqualTo(Arrays.copyOfRange(whole, row * BLOCK, (row + 1) * BLOCK));
        }
        BitSet lost = new BitSet();
        try (FevqFile salvaged = FevqFile.salvage(
                        Files.write(folder.resolve("damaged.fevq"), file),
                        (array, from, to) -> lost.set((int) from, (int) to))
                .withThreads(1)) {
            assertThat(salvaged.array().toFloats())
                    .isEqualTo(floats(whole.length, i -> lost.get(i / BLOCK) ? Double.NaN : whole[i]));
            assertThat(lost.cardinality()).isBetween(6, 12);
        }
    }

    @Test
    void threadsChangeNeitherSharedNorBoundedBytes() {
        float[] field = Fixtures.field(600, 500, 1);
        float[] rough = floats(field.length, i -> Math.exp(2 * field[i]));
        for (Compressor compressor :
                List.of(Compressor.atBits(1), Compressor.atMaxError(0.05), Compressor.atMaxRelativeError(0.01))) {
            assertThat(compressor.withThreads(3).compress(rough, 600, 500))
                    .isEqualTo(compressor.withThreads(1).compress(rough, 600, 500));
        }
    }

    @Test
    void aRoughFieldTakesTheWaveletAndGainsByIt() throws IOException {
        float[] field = Fixtures.field(300, 300, 1);
        float[] noise = gaussian(field.length, 2);
        float[] coasts = floats(field.length, i -> Math.exp(3 * field[i]) * (field[i] > 0 ? 1 + 0.3 * noise[i] : 1));
        StoredArray chosen = open(Compressor.atBits(2).compress(coasts, 300, 300));
        assertThat(chosen.method()).isEqualTo("wavelet");
        assertThat(snr(coasts, chosen.toFloats()))
                .isGreaterThan(0.3
                        + snr(
                                coasts,
                                Fixtures.roundTrip(
                                        Compressor.atBits(2).withTransform(Transform.DCT), coasts, 300, 300)));
    }
}
