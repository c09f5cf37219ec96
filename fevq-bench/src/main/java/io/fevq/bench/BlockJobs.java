package io.fevq.bench;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.DataType;
import io.fevq.codec.FevqFile;
import io.fevq.codec.StoredArray;
import io.fevq.codec.Transform;
import io.fevq.codec.kernel.KernelChoice;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/** Small pieces of work, where the cost of a call shows. */
final class BlockJobs {
    private static final int VALUES = Layout.USUAL_BLOCK_VALUES;

    /** Enough different blocks that the branch predictor cannot learn them. */
    private static final int BLOCKS = 64;

    private BlockJobs() {}

    /** The block coder on its own, below the public API, to show what it allocates. */
    static Job prepare(boolean encode) throws Exception {
        Layout layout = Layout.runs(VALUES, VALUES);
        Tuning tuning = new Tuning(new Trellis(3, true), true, null, 24, -3);
        BlockCoder coder = new LayeredScheme(layout, DataType.FLOAT32, Center.ZERO, 0, RowModel.PLAIN, tuning)
                .open(KernelChoice.best());
        BlockCursor box = new BlockCursor(layout);
        box.moveTo(0);
        RawValues raw = new RawValues(DataType.FLOAT32, BLOCKS * VALUES);
        raw.read(ArraySource.of("", Inputs.gaussian(BLOCKS * VALUES)), 0, 0, BLOCKS * VALUES);
        ValueBuffer values = new ValueBuffer(DataType.FLOAT32, VALUES, KernelChoice.best());
        int size = VALUES / 2;
        byte[] coded = new byte[BLOCKS * size];
        int[] turn = {0};
        Callable<?> encoding = () -> {
            int block = turn[0]++ & BLOCKS - 1;
            values.reset(VALUES);
            raw.load(block * VALUES, values, 0, VALUES);
            coder.encode(values, box, null, coded, block * size, size, null);
            return coded;
        };
        for (int block = 0; block < BLOCKS; block++) {
            encoding.call();
        }
        return new Job(
                VALUES,
                encode
                        ? encoding
                        : () -> {
                            coder.decode(coded, (turn[0]++ & BLOCKS - 1) * size, size, box, null, values);
                            return values;
                        });
    }

    /** One call for each array, as Zarr and Spark make them. */
    static Job smallArrays(boolean encode) {
        int count = 64_000;
        float[] all = Inputs.gaussian(BLOCKS * count);
        Compressor compressor = Compressor.atBits(4).withThreads(1);
        List<float[]> arrays = IntStream.range(0, BLOCKS)
                .mapToObj(i -> Arrays.copyOfRange(all, i * count, (i + 1) * count))
                .toList();
        List<byte[]> files =
                arrays.stream().map(values -> compressor.compress(values)).toList();
        float[] into = new float[count];
        int[] turn = {0};
        return new Job(
                count,
                encode
                        ? () -> compressor.compress(arrays.get(turn[0]++ & BLOCKS - 1))
                        : () -> {
                            try (FevqFile file = FevqFile.open(files.get(turn[0]++ & BLOCKS - 1))) {
                                file.withThreads(1).array().toFloats(into, 0);
                            }
                            return into;
                        });
    }

    /** A random row of an open file on disk. It counts as its block's values, to compare with decoding those. */
    static Job oneRow() throws IOException {
        int width = 512;
        int rows = 1 << 19;
        float[] some = Inputs.gaussian(BLOCKS * VALUES);
        float[] values = new float[rows * width];
        for (int at = 0; at < values.length; at += some.length) {
            System.arraycopy(some, 0, values, at, some.length);
        }
        Path path = Files.createTempFile("fevq-bench", ".fevq");
        path.toFile().deleteOnExit();
        Files.write(path, Compressor.atBits(4).withTransform(Transform.ROTATE).compress(values, rows, width));
        StoredArray array = FevqFile.open(path).array();
        SplittableRandom random = new SplittableRandom(1);
        return new Job(VALUES, () -> {
            int row = random.nextInt(rows);
            return array.rows(row, row + 1).toFloats();
        });
    }
}
