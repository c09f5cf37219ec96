package io.fevq.codec.calibrated;

import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;

/** Some rows of a weight matrix in memory, column by column. Masked weights are zero. For one thread. */
final class Panel {
    final float[] weights;
    final boolean[] masked;
    int rows;

    private final ArraySource source;
    private final CalibratedScheme scheme;
    private final MaskReader mask;
    private final RawValues raw;
    private final ValueBuffer line;
    private final boolean[] flags;

    Panel(ArraySource source, Region mask, CalibratedScheme scheme, Kernels kernels) {
        this.source = source;
        this.scheme = scheme;
        this.mask = new MaskReader(mask, source.info().values());
        weights = new float[scheme.blockRows() * scheme.stepGrades().length];
        masked = new boolean[weights.length];
        flags = new boolean[scheme.transposed() ? scheme.blockRows() : scheme.stepGrades().length];
        raw = new RawValues(source.info().type(), flags.length);
        line = new ValueBuffer(source.info().type(), flags.length, kernels);
    }

    static int rowsOf(CalibratedScheme scheme, long panel) {
        return (int) Math.min(
                scheme.blockRows(), scheme.layout().length(scheme.transposed() ? 1 : 0) - panel * scheme.blockRows());
    }

    void load(long panel) throws IOException {
        boolean transposed = scheme.transposed();
        int columns = scheme.stepGrades().length;
        long firstRow = panel * scheme.blockRows();
        rows = rowsOf(scheme, panel);
        int length = transposed ? rows : columns;
        for (int index = 0; index < (transposed ? columns : rows); index++) {
            long start = transposed ? index * scheme.layout().length(1) + firstRow : (firstRow + index) * columns;
            raw.read(source, start, 0, length);
            line.reset(length);
            raw.load(0, line, 0, length);
            mask.flag(start, length, flags, 0);
            for (int i = 0, at = transposed ? index * rows : index; i < length; i++, at += transposed ? 1 : rows) {
                masked[at] = flags[i];
                weights[at] = flags[i] ? 0 : (float) line.get(i);
            }
        }
    }

    /** The mean square of a column. */
    double power(int column) {
        double sum = 0;
        for (int at = column * rows; at < (column + 1) * rows; at++) {
            sum += (double) weights[at] * weights[at];
        }
        return sum / rows;
    }
}
