package io.fevq.codec.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Fixtures;
import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.dct.DctModel;
import io.fevq.codec.transform.dct.Lap;
import io.fevq.codec.transform.dct.Tiling;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.pca.Reflectors;
import io.fevq.codec.transform.rotate.Columns;
import io.fevq.codec.transform.rotate.RowModel;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the codec relies on in every transform: it keeps energy, undoes itself, and its side information gives the same runs. */
class TransformContractTest {
    private static final int ROWS = 70;
    private static final int WIDTH = 48;

    static Stream<Arguments> transforms() {
        Layout rows = Layout.runs(ROWS * WIDTH, ROWS * WIDTH);
        Layout grid = new Layout(new long[] {ROWS, WIDTH}, new int[] {ROWS, WIDTH});
        RowModel graded = new RowModel(
                Transform.ROTATE,
                new Columns(IntStream.range(0, WIDTH).map(i -> i % 3).toArray()));
        double[][] direction = {
            IntStream.range(0, WIDTH).mapToDouble(i -> 1 / Math.sqrt(WIDTH)).toArray()
        };
        return Stream.of(
                Arguments.of(RowModel.IDENTITY, rows),
                Arguments.of(RowModel.PLAIN, rows),
                Arguments.of(graded, rows),
                Arguments.of(new PcaModel(Reflectors.following(WIDTH, direction, new double[] {0.01}), graded), rows),
                Arguments.of(cosines(Lap.NONE, 16, 8), grid),
                Arguments.of(cosines(Lap.SINE, 16, 10), grid),
                Arguments.of(cosines(Lap.SMOOTH, 256), rows));
    }

    private static DctModel cosines(Lap lap, int... tiles) {
        Tiling tiling = new Tiling(tiles, lap, false);
        return new DctModel(tiling, new int[tiling.positions()], false, 32);
    }

    @ParameterizedTest
    @MethodSource("transforms")
    void itIsOrthonormalAndItsRunsAreRead(TransformModel model, Layout layout) {
        float[] values = Fixtures.vectors(ROWS, WIDTH, 1);
        float[] data = values.clone();
        BlockCursor block = new BlockCursor(layout);
        block.moveTo(0);
        Runs written = new Runs();
        BitWriter side = new BitWriter();
        model.open(ScalarKernels.INSTANCE, data.length).forward(data, block, null, 4 * data.length, written, side);
        assertThat(IntStream.range(0, written.count())
                        .mapToDouble(written::energy)
                        .sum())
                .isCloseTo(ScalarKernels.INSTANCE.energy(values, 0, values.length), within(0.1));

        BlockTransform decoder = model.open(ScalarKernels.INSTANCE, data.length);
        Runs read = new Runs();
        decoder.readSide(new BitReader(side.toByteArray()), block, null, read);
        assertThat(describe(read)).isEqualTo(describe(written));
        decoder.inverse(data, block, null, read);
        assertThat(data).containsExactly(values, within(1e-5f));
    }

    private static List<String> describe(Runs runs) {
        return IntStream.range(0, runs.count())
                .mapToObj(run -> runs.length(run) + "@" + runs.level(run))
                .toList();
    }

    @Test
    void theRotationSpreadsASpike() {
        Layout layout = Layout.runs(1024, 1024);
        BlockCursor block = new BlockCursor(layout);
        block.moveTo(0);
        float[] data = Fixtures.floats(1024, i -> i == 77 ? 32 : 0);
        RowModel.PLAIN.open(ScalarKernels.INSTANCE, 1024).forward(data, block, null, 4096, new Runs(), new BitWriter());
        assertThat(ScalarKernels.INSTANCE.peak(data, 0, 1024)).isLessThan(5);
    }
}
