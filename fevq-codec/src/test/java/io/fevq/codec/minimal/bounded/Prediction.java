package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.adaptive.Volume;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Predicts each y of a block from those before it. */
final class Prediction {
    private static final int[][] FIRST_ROW = {{0, 0, 2}};
    private static final int[][] FIRST_PLANE = {
        {0, 1, 0}, {0, 1, 1}, {0, 1, -1}, {0, 0, 2}, {0, 2, 0}, {0, 1, 2}, {0, 2, 1}, {0, 2, -1}, {0, 1, -2}, {0, 2, 2}
    };
    private static final int[][] LATER_FIRST_ROWS = Arrays.stream(FIRST_PLANE)
            .map(tap -> new int[] {tap[1], tap[0], tap[2]})
            .toArray(int[][]::new);
    private static final int[][] REST = {
        {0, 1, 0},
        {1, 0, 0},
        {0, 1, 1},
        {1, 0, 1},
        {1, 1, 0},
        {1, 1, 1},
        {0, 1, -1},
        {1, 0, -1},
        {1, -1, 0},
        {0, 0, 2},
        {0, 2, 0},
        {2, 0, 0},
        {1, -1, -1},
        {1, -1, 1},
        {1, 1, -1}
    };
    private static final int[][] FIRST_CHANNEL = IntStream.rangeClosed(2, 32)
            .mapToObj(back -> new int[] {0, 0, back})
            .toArray(int[][]::new);
    private static final int[][] LATER_CHANNELS = Stream.concat(
                    Arrays.stream(new int[][] {{0, 1, 0}, {0, 1, 1}, {0, 1, -1}, {0, 1, 2}, {0, 1, -2}}),
                    Arrays.stream(FIRST_CHANNEL))
            .toArray(int[][]::new);
    private static final int[] JUST_BEFORE = {0, 0, 1};

    // Each by the kind of row: 2 after the first plane, plus 1 after a first row.
    private static final List<int[][]> GRID_TAPS = List.of(FIRST_ROW, FIRST_PLANE, LATER_FIRST_ROWS, REST);
    private static final List<int[][]> SIGNAL_TAPS = List.of(FIRST_CHANNEL, LATER_CHANNELS);
    private static final List<Feature> GRID_ROWS =
            List.of(Feature.GRID, Feature.GRID_ROWS, Feature.GRID_PLANES, Feature.GRID_ROWS_AND_PLANES);
    private static final List<Feature> SIGNAL_ROWS = List.of(Feature.SIGNAL, Feature.SIGNAL_CHANNELS);

    private record Weights(int precision, long[] values) {
        static Weights read(Bits in) {
            long[] values = new long[Math.toIntExact(in.u(2))];
            int precision = values.length > 0 ? (int) in.bits(4) : 0;
            for (int i = 0; i < values.length; i++) {
                int order = i < 2
                        ? i * precision
                        : Math.max(0, Math.max(precision - 4, Bits.length(Math.abs(values[i - 1])) - 1));
                values[i] = in.s(order);
            }
            return new Weights(precision, values);
        }
    }

    private final Set<Feature> met;
    private final Volume volume;
    private final boolean signal;
    private final long least;
    private final long greatest;
    private final long[] y;

    Prediction(Volume volume, boolean signal, long least, long greatest, Set<Feature> met) {
        this.met = met;
        this.volume = signal ? new Volume(1, volume.planes() * volume.rows(), volume.places()) : volume;
        this.signal = signal;
        this.least = least;
        this.greatest = greatest;
        y = new long[volume.size()];
    }

    /** Reads the weights on its way, even for masked places. The residuals are already multiplied by the step. */
    long[] run(Bits in, long[] residuals, boolean[] masked) {
        Map<Integer, Weights> sets = new HashMap<>();
        for (int i = 0; i < y.length; i++) {
            int[] at = volume.coordinates(i);
            int kind = (at[0] > 0 ? 2 : 0) + (at[1] > 0 ? 1 : 0);
            met.add(signal ? SIGNAL_ROWS.get(kind) : GRID_ROWS.get(kind));
            long z = find(at, JUST_BEFORE);
            Weights weights = sets.computeIfAbsent(signal ? i - at[2] % 1024 : kind, key -> Weights.read(in));
            int[][] taps = (signal ? SIGNAL_TAPS : GRID_TAPS).get(kind);
            y[i] = masked[i] ? z : predict(at, z, weights, taps) + residuals[i];
        }
        return y;
    }

    private long predict(int[] at, long z, Weights weights, int[][] taps) {
        long sum = (z << weights.precision) + (1L << weights.precision) / 2;
        for (int k = 0; k < weights.values.length; k++) {
            sum += weights.values[k] * ((k == 0 ? 0 : find(at, taps[k - 1])) - z);
        }
        return Math.max(least, Math.min(greatest, sum >> weights.precision));
    }

    private long find(int[] at, int[] tap) {
        int plane = clamp(at[0] - tap[0], volume.planes());
        int row = clamp(at[1] - tap[1], volume.rows());
        int place = at[2] - tap[2];
        if (plane != at[0] || row != at[1] || place >= 0) {
            return y[volume.index(plane, row, clamp(place, volume.places()))];
        }
        if (signal || (plane == 0 && row == 0)) {
            return 0;
        }
        return y[row > 0 ? volume.index(plane, row - 1, 0) : volume.index(plane - 1, 0, 0)];
    }

    private static int clamp(int coordinate, int extent) {
        return Math.max(0, Math.min(extent - 1, coordinate));
    }
}
