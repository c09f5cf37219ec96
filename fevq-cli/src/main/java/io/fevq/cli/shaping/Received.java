package io.fevq.cli.shaping;

import io.fevq.cli.common.InputFlags;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Constellation;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A file's array of noisy blocks, one a row or all in one, and the nearest points of a constellation to them. */
final class Received {
    private final ArraySource array;
    private final Constellation constellation;
    private final Solver solver;

    Received(Dataset dataset, Constellation constellation, Solver solver) throws IOException {
        ArraySource only = InputFlags.one(dataset, null);
        ArrayInfo info = only.info();
        long length = constellation.length();
        boolean flat = info.shape().length < 2 || info.rows() == 0;
        if (flat ? info.values() % length != 0 : info.rowValues() != length) {
            throw new IllegalArgumentException(
                    (flat ? info + " has " + info.values() : "the rows of " + info + " have " + info.rowValues())
                            + " values, and a block has " + length);
        }
        array = new Reshaped(new ArrayInfo("", info.type().valueType(), info.values() / length, length), only);
        this.constellation = constellation;
        this.solver = solver;
    }

    private record Reshaped(ArrayInfo info, ArraySource source) implements ArraySource {
        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            source.read(position, into, offset, length);
        }
    }

    long blocks() {
        return array.info().rows();
    }

    int[][] nearest(long from, long to) throws IOException {
        double[] values = array.rows(from, to).toDoubles();
        int length = constellation.length();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(
                        "row " + (from + i / length) + ", value " + i % length + " is " + values[i]);
            }
        }
        return IntStream.range(0, (int) (to - from))
                .parallel()
                .mapToObj(row ->
                        constellation.nearest(Arrays.copyOfRange(values, row * length, (row + 1) * length), solver))
                .toArray(int[][]::new);
    }
}
