package io.fevq.codec.minimal.vectors;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Coefficients;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import io.fevq.codec.minimal.bounded.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Scheme 13. */
public final class Calibrated {
    private final Set<Feature> met;
    private final Limits limits;
    private final int width;
    private final boolean transposed;
    private final int memory;
    private final long[] stepGrades;

    private record Weight(int row, int column, int grade, int sum) {}

    public Calibrated(Bits in, int[] grid, ValueType type, Set<Feature> met) {
        this.met = met;
        width = grid[1];
        limits = new Limits(in, type, met);
        transposed = in.flag();
        memory = in.u();
        stepGrades = in.list(grid[transposed ? 0 : 1]);
        met.add(transposed ? Feature.CALIBRATED_TRANSPOSED : Feature.CALIBRATED);
    }

    public long[] readBlock(Block block) {
        Bits in = new Bits(block.bytes());
        int rows = block.extents()[transposed ? 1 : 0];
        int columns = block.size() / rows;
        int first = transposed ? block.indices()[0] / width : block.indices()[0] % width;
        long notches = in.s(12);
        int usual = in.s();
        int[] grades = new int[columns];
        Arrays.setAll(grades, column -> usual + in.s() - (int) stepGrades[first + column]);
        List<Weight> weights = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            int own = in.s();
            for (int column = 0; column < columns; column++) {
                met.add(
                        grades[column] < -2
                                ? Feature.ZERO_COLUMN
                                : own != 0
                                        ? Feature.ROW_GRADE
                                        : transposed ? Feature.CALIBRATED_TRANSPOSED : Feature.CALIBRATED);
                if (grades[column] >= -2) {
                    weights.add(new Weight(row, column, grades[column], Math.max(-2, grades[column] + own)));
                }
            }
        }
        List<Weight> stored = weights.stream()
                .sorted(Comparator.<Weight>comparingInt(weight -> -weight.sum)
                        .thenComparingInt(Weight::row)
                        .thenComparingInt(weight -> -weight.grade))
                .toList();
        long[] symbols = new long[rows * columns];
        long[] read = stored.isEmpty()
                ? new long[0]
                : Coefficients.readSymbols(
                        in, stored.stream().map(weight -> 2 * weight.sum - 1).toList(), met);
        for (int i = 0; i < read.length; i++) {
            symbols[stored.get(i).row * columns + stored.get(i).column] = read[i];
        }
        double[] values = new double[symbols.length];
        int[] states = new int[columns];
        for (Weight weight : weights) {
            long symbol = symbols[weight.row * columns + weight.column];
            int z = states[weight.column] & 1;
            double gain = Math.sqrt(1 - 0.25 / Math.pow(2, (2 * weight.sum - 1) / 4.0));
            values[transposed ? weight.column * rows + weight.row : weight.row * columns + weight.column] =
                    (2 * (z == 1 ? symbol : -symbol) + z - 0.5)
                            * gain
                            * Math.pow(2, stepGrades[first + weight.column] / 4.0 + notches / 512.0);
            states[weight.column] =
                    (states[weight.column] ^ z * Coefficients.H0[memory] ^ (int) (symbol & 1) * Coefficients.H1[memory])
                            >> 1;
        }
        return limits.limitAll(values);
    }
}
