package io.fevq.codec.calibrated;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.scheme.BlockDecoder;
import io.fevq.codec.search.SymbolCoder;
import io.fevq.codec.values.ValueBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes a block row by row, with a trellis walk down each column. */
final class CalibratedDecoder implements BlockDecoder {
    private final CalibratedScheme scheme;
    private final Kernels kernels;
    private final Grades grades;
    private final SymbolCoder coder;
    private final BitReader reader = new BitReader();
    private final float[] weights;

    /** By coded column, in the order of their grades. */
    private final int[] states;

    private final int[] levels;
    private final int[] places;
    private final float[] steps;
    private final float[] points;

    CalibratedDecoder(CalibratedScheme scheme, Kernels kernels) {
        this.scheme = scheme;
        this.kernels = kernels;
        grades = new Grades(scheme);
        weights = new float[scheme.layout().blockValues()];
        coder = new SymbolCoder(scheme.trellis(), kernels, weights.length);
        states = new int[scheme.blockColumns()];
        levels = new int[states.length];
        places = new int[states.length];
        steps = new float[states.length];
        points = new float[states.length];
    }

    @Override
    public void decode(byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
        boolean transposed = scheme.transposed();
        long width = scheme.layout().length(1);
        int firstColumn = (int) (transposed ? box.lineStart(0) / width : box.lineStart(0) % width);
        grades.rows = box.extent(transposed ? 1 : 0);
        grades.columns = box.extent(transposed ? 0 : 1);
        reader.open(in, at, size, AnsDecoder.overrun(weights.length));
        grades.read(scheme.stepGrades(), firstColumn, reader);
        grades.arrange();
        if (grades.coded() < grades.columns) {
            Arrays.fill(weights, 0);
        }
        for (int i = 0; i < grades.coded(); i++) {
            states[i] = 0;
            places[i] = grades.order[i] * (transposed ? grades.rows : 1);
            steps[i] = scheme.step(firstColumn + grades.order[i], grades.notches);
        }
        if (grades.coded() > 0) {
            coder.read(grades.runs, reader);
        }
        for (int row = 0; row < grades.rows; row++) {
            decodeRow(row, transposed ? row : row * grades.columns);
        }
        values.copyFrom(weights, 0, box.values());
        scheme.limits().apply(values);
    }

    private void decodeRow(int row, int start) {
        for (int group = 0; group < grades.groups; group++) {
            int from = grades.groupStart(group);
            System.arraycopy(coder.symbols, grades.take(row, group), levels, from, grades.groupEnds[group] - from);
        }
        scheme.trellis().step(states, levels, grades.coded());
        kernels.widen(levels, 0, points, 0, grades.coded(), -0.5f, 1);
        for (int group = 0, i = 0; group < grades.groups; group++) {
            float gain = Grades.gain(grades.groupGrades[group], grades.ofRows[row]);
            for (int end = grades.groupEnds[group]; i < end; i++) {
                weights[start + places[i]] = points[i] * gain * steps[i];
            }
        }
    }
}
