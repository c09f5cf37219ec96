package io.fevq.cli;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Constellation;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A file's array of noisy blocks, one a row, and the nearest points of a constellation to them. */
final class Received {
    private final ArraySource array;
    private final Constellation constellation;
    private final Solver solver;

    Received(Dataset dataset, Constellation constellation, Solver solver) throws IOException {
        ArraySource only = InputFlags.one(dataset, null);
        ArrayInfo info = only.info();
        long width =
                info.shape().length < 2 ? info.values() : info.rows() == 0 ? constellation.length() : info.rowValues();
        if (width != constellation.length()) {
            throw new IllegalArgumentException(
                    "the rows of " + info + " have " + width + " values, and a block has " + constellation.length());
        }
        array = info.shape().length < 2 ? ArraySource.of("", only.toDoubles(), 1, width) : only;
        this.constellation = constellation;
        this.solver = solver;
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
