package io.fevq.codec.calibrated;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.kernel.ScalarTrellis;
import io.fevq.codec.kernel.Survivors;
import io.fevq.codec.search.SymbolCoder;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Quantises a panel's columns in turn with error feedback, into its blocks. For one thread. */
final class PanelCoder {
    /** Targets are held within this many steps, as the search requires. */
    private static final float MOST_STEPS = 0x1p21f;

    private final CalibratedScheme scheme;
    private final float[][] shares;
    private final Panel panel;
    private final Kernels kernels;
    private final Grades grades;
    private final SymbolCoder coder;
    private final Survivors survivors = new Survivors();
    private final BitWriter writer = new BitWriter();

    /** Each weight less its decoded value, column by column. */
    private final float[] errors;

    /** What the earlier bands' errors add to the columns of the present one. */
    private final float[] carried;

    /** The symbols of the present block, column by column. */
    private final int[] symbols;

    /** By row: the present column's aim, the targets and levels of its search, and the inverse of the row's relative variance. */
    private final float[] aims;

    private final float[] scratch;
    private final int[] targets;
    private final int[] levels;
    private final double[] rowFactors;
    private final ValueBuffer original;
    private final ValueBuffer decoded;

    /** A panel's blocks, and their error if it was asked for. */
    record Pass(List<byte[]> blocks, ErrorSum error) {
        long bytes() {
            return blocks.stream().mapToLong(block -> block.length).sum();
        }
    }

    PanelCoder(CalibratedScheme scheme, Feedback feedback, Panel panel, Kernels kernels) {
        this.scheme = scheme;
        this.panel = panel;
        this.kernels = kernels;
        shares = feedback.shares();
        int rows = scheme.blockRows();
        grades = new Grades(scheme);
        symbols = new int[scheme.layout().blockValues()];
        coder = new SymbolCoder(scheme.trellis(), kernels, symbols.length);
        errors = Matrix.storage(panel.weights.length);
        carried = Matrix.storage(Cholesky.BAND * rows);
        aims = new float[rows];
        scratch = new float[rows];
        targets = new int[rows];
        levels = new int[rows];
        rowFactors = new double[rows];
        original = new ValueBuffer(DataType.FLOAT32, rows, kernels);
        decoded = new ValueBuffer(DataType.FLOAT32, rows, kernels);
    }

    /** Codes the loaded panel with one common step. */
    Pass code(int notches) {
        Pass pass = new Pass(new ArrayList<>(), new ErrorSum());
        int columns = scheme.stepGrades().length;
        grades.notches = notches;
        grades.rows = panel.rows;
        for (int first = 0; first < columns; first += scheme.blockColumns()) {
            grades.columns = Math.min(scheme.blockColumns(), columns - first);
            gradeRows(first);
            for (int column = first; column < first + grades.columns; column++) {
                aim(column);
                quantize(column, column - first);
                settle(column, pass.error);
            }
            pass.blocks.add(write(first));
        }
        return pass;
    }

    private void gradeRows(int first) {
        int rows = panel.rows;
        Arrays.fill(rowFactors, 0);
        for (int column = first; column < first + grades.columns; column++) {
            double perPower = 1 / (panel.power(column) + Double.MIN_NORMAL) / grades.columns;
            for (int row = 0; row < rows; row++) {
                rowFactors[row] += perPower * panel.weights[column * rows + row] * panel.weights[column * rows + row];
            }
        }
        double median = Arrays.stream(rowFactors, 0, rows).sorted().toArray()[rows / 2];
        for (int row = 0; row < rows; row++) {
            double grade = median > 0 ? 2 * Log2.of(rowFactors[row] / median) : 0;
            // A grade of one costs two bits more than none, and in a narrow block it is mostly chance.
            grades.ofRows[row] = grade * grade * grades.columns < 200
                    ? 0
                    : (int) Math.min(Math.max(Math.rint(grade), -Grades.MOST_FOR_ROWS), Grades.MOST_FOR_ROWS);
            rowFactors[row] = Log2.pow(-grades.ofRows[row] / 2.0);
        }
    }

    /** The column's weights, plus its shares of the earlier columns' errors. */
    private void aim(int column) {
        int rows = panel.rows;
        System.arraycopy(panel.weights, column * rows, aims, 0, rows);
        if (shares.length == 0) {
            return;
        }
        float[] band = shares[column / Cholesky.BAND];
        int place = column % Cholesky.BAND;
        if (place == 0 && column > 0) {
            kernels.multiply(
                    band,
                    1,
                    Cholesky.BAND,
                    Cholesky.BAND,
                    Matrix.over(errors, /* rows= */ column, /* columns= */ rows),
                    carried);
        }
        if (column >= Cholesky.BAND) {
            add(carried, place * rows, 1);
        }
        for (int earlier = column - place; earlier < column; earlier++) {
            add(errors, earlier * rows, band[earlier * Cholesky.BAND + place]);
        }
    }

    private void add(float[] values, int from, float factor) {
        System.arraycopy(values, from, scratch, 0, panel.rows);
        kernels.multiplyAdd(scratch, factor, aims, aims, panel.rows);
    }

    /** Finds the column's grade and symbols, and leaves its decoded weights in {@link #aims}. */
    private void quantize(int column, int place) {
        int rows = panel.rows;
        float step = scheme.step(column, grades.notches);
        double energy = 0;
        for (int row = 0; row < rows; row++) {
            float steps = aims[row] / step;
            aims[row] = Math.abs(steps) < MOST_STEPS ? steps : Math.copySign(MOST_STEPS, steps);
            energy += rowFactors[row] * aims[row] * aims[row];
        }
        int grade =
                (int) Math.min(Math.max(Math.rint(2 * Log2.of(energy / rows) + 0.5), Grades.LEAST - 1), Grades.MOST);
        grades.ofColumns[place] = grade;
        if (grade < Grades.LEAST) {
            Arrays.fill(aims, 0);
            return;
        }
        for (int row = 0; row < rows; row++) {
            aims[row] *= Grades.gain(grade, grades.ofRows[row]);
        }
        kernels.fix(aims, 0, targets, 0, rows, Kernels.TARGET_ONE);
        ScalarTrellis.search(scheme.trellis(), targets, levels, 0, 1, rows, survivors);
        System.arraycopy(levels, 0, symbols, place * rows, rows);
        ScalarTrellis.walk(scheme.trellis(), levels, 0, 1, rows);
        for (int row = 0; row < rows; row++) {
            aims[row] = (levels[row] - 0.5f) * Grades.gain(grade, grades.ofRows[row]) * step;
        }
    }

    /** Notes the errors that a decoder will see, after its limits and its rounding to the type. */
    private void settle(int column, ErrorSum error) {
        int start = column * panel.rows;
        ValueLimits limits = scheme.limits();
        for (int row = 0; row < panel.rows; row++) {
            aims[row] = panel.masked[start + row] ? 0 : (float) limits.type().value(limits.pattern(aims[row]));
            errors[start + row] = panel.weights[start + row] - aims[row];
        }
        original.copyFrom(panel.weights, start, panel.rows);
        decoded.copyFrom(aims, 0, panel.rows);
        error.add(original, decoded, null, scratch);
    }

    private byte[] write(int firstColumn) {
        writer.clear();
        grades.write(scheme.stepGrades(), firstColumn, writer);
        grades.arrange();
        for (int row = 0; row < grades.rows; row++) {
            for (int group = 0, i = 0; group < grades.groups; group++) {
                for (int at = grades.take(row, group); i < grades.groupEnds[group]; i++) {
                    coder.symbols[at++] = symbols[grades.order[i] * grades.rows + row];
                }
            }
        }
        if (grades.coded() > 0) {
            coder.write(grades.runs, writer);
        }
        return writer.toByteArray();
    }
}
