package io.fevq.bench;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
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
import java.util.concurrent.Callable;

/** The block coder on its own, below the public API, to show what it allocates. */
final class BlockJobs {
    private static final int VALUES = Layout.USUAL_BLOCK_VALUES;

    /** Enough different blocks that the branch predictor cannot learn them. */
    private static final int BLOCKS = 64;

    private BlockJobs() {}

    static Job prepare(boolean encode) throws Exception {
        Layout layout = Layout.runs(VALUES, VALUES);
        Tuning tuning = new Tuning(new Trellis(3, true), null, 24, -3);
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
}
