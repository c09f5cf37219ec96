package io.fevq.codec.calibrated;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.BlockDecoder;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.scheme.ValueScheme;
import io.fevq.codec.values.ValueLimits;
import java.util.Arrays;

/**
 * What a decoder needs of a calibration: each column's step.
 *
 * @param transposed whether the inputs run along the first axis
 * @param stepGrades by column
 */
public record CalibratedScheme(Layout layout, ValueLimits limits, boolean transposed, Trellis trellis, int[] stepGrades)
        implements ValueScheme {
    static final int MAX_STEP_GRADE = 100;

    /** A block's common step is two to the power of its notches over this. */
    static final int NOTCHES_PER_OCTAVE = 512;

    static final int MAX_NOTCHES = 90 * NOTCHES_PER_OCTAVE;

    @Override
    public SchemeCode code() {
        return SchemeCode.CALIBRATED;
    }

    @Override
    public void write(BitWriter out) {
        limits.write(out);
        out.flag(transposed);
        out.unsigned(trellis.memory());
        out.signedList(Arrays.stream(stepGrades).asLongStream().toArray());
    }

    public static CalibratedScheme read(BitReader in, Layout layout, DataType type) {
        MalformedException.require(layout.rank() == 2, "its layout is not a matrix");
        ValueLimits limits = ValueLimits.read(in, type);
        boolean transposed = in.flag();
        Trellis trellis = new Trellis(in.unsigned(2, 8, "the trellis's memory"), true);
        long[] grades = in.signedList(
                BitReader.within(layout.length(transposed ? 0 : 1), 1, in.remaining(), "the number of inputs"));
        return new CalibratedScheme(
                layout,
                limits,
                transposed,
                trellis,
                Arrays.stream(grades)
                        .mapToInt(grade -> BitReader.within(grade, -MAX_STEP_GRADE, MAX_STEP_GRADE, "a column's step"))
                        .toArray());
    }

    int blockRows() {
        return layout.edge(transposed ? 1 : 0);
    }

    int blockColumns() {
        return layout.edge(transposed ? 0 : 1);
    }

    float step(int column, int notches) {
        return (float) Log2.pow(stepGrades[column] / 4.0 + (double) notches / NOTCHES_PER_OCTAVE);
    }

    @Override
    public BlockDecoder open(Kernels kernels) {
        return new CalibratedDecoder(this, kernels);
    }
}
