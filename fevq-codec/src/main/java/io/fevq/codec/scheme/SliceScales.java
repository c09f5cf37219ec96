package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A center and a scale for each slice along one axis, which bring all slices to about mean zero and variance one. Immutable. */
public final class SliceScales {
    public static final int MAX_SLICES = 1 << 22;

    /** Scales are whole eighths of an octave, so a slice's error is within 0.4 dB of the others'. */
    private static final int PER_OCTAVE = 8;

    private static final int MAX_GRADE = 1000 * PER_OCTAVE;
    private static final int MAX_FINENESS = 6;

    /** A scale is no finer than its center by more than this many octaves. */
    private static final int CENTER_BITS = 42;

    private static final double[] FRACTIONS = IntStream.range(0, PER_OCTAVE)
            .mapToDouble(i -> StrictMath.pow(2, (double) i / PER_OCTAVE))
            .toArray();

    private final long stride;
    private final int[] grades;

    /** Centers count in the scale over two to this power. */
    private final int fineness;

    private final long[] notches;

    /** Each slice's least and greatest value, or nothing where slices are too small to pay for that. */
    private final double[] ranges;

    private SliceScales(long stride, int[] grades, int fineness, long[] notches, double[] ranges) {
        this.stride = stride;
        this.grades = grades;
        this.fineness = fineness;
        this.notches = notches;
        this.ranges = ranges;
    }

    /**
     * Rounds the slices' moments.
     *
     * @param stride how many consecutive values belong to one slice
     * @param sliceValues the values of a slice, which tell how fine a center pays
     */
    public static SliceScales of(long stride, long sliceValues, double[] means, double[] deviations, double[] ranges) {
        int fineness = (int) Math.min(Math.max(Log2.of((double) sliceValues) / 2 - 2, 0), MAX_FINENESS);
        int[] grades = new int[means.length];
        long[] notches = new long[means.length];
        for (int slice = 0; slice < grades.length; slice++) {
            double scale = Math.max(deviations[slice], Math.scalb(Math.abs(means[slice]), -CENTER_BITS));
            grades[slice] = scale == 0 && slice > 0
                    ? grades[slice - 1]
                    : (int) Math.min(Math.max(Math.rint(PER_OCTAVE * Log2.of(scale)), -MAX_GRADE), MAX_GRADE);
            notches[slice] = (long) Math.rint(Math.scalb(means[slice] / scaleOf(grades[slice]), fineness));
        }
        return new SliceScales(
                stride,
                grades,
                fineness,
                Arrays.stream(notches).anyMatch(notch -> notch != 0) ? notches : new long[0],
                ranges);
    }

    private static double scaleOf(int grade) {
        return FRACTIONS[grade & PER_OCTAVE - 1]
                * Double.longBitsToDouble(Math.floorDiv(grade, PER_OCTAVE) + 1023L << 52);
    }

    /** Scales some consecutive values of the array, which start at its value {@code first}, or scales them back. */
    public void apply(double[] values, int from, int count, long first, boolean back) {
        int slice = (int) (first / stride % grades.length);
        double notch = Math.scalb(1.0, -fineness);
        for (long i = from, end = from + stride - first % stride; i < from + count; end += stride) {
            double scale = scaleOf(grades[slice]);
            double center = notches.length == 0 ? 0 : (double) notches[slice] * notch;
            double low = ranges.length == 0 ? -Double.MAX_VALUE : ranges[2 * slice];
            double high = ranges.length == 0 ? Double.MAX_VALUE : ranges[2 * slice + 1];
            for (; i < Math.min(end, from + count); i++) {
                double value = back ? (values[(int) i] + center) * scale : values[(int) i] / scale - center;
                values[(int) i] = !back ? value : value < low ? low : value > high ? high : value;
            }
            slice = slice + 1 == grades.length ? 0 : slice + 1;
        }
    }

    public void write(BitWriter out) {
        out.unsigned(stride - 1);
        out.unsigned(grades.length - 1);
        int usual = (int) Arrays.stream(grades).average().orElseThrow();
        out.signed(usual);
        out.signedList(Arrays.stream(grades).mapToLong(grade -> grade - usual).toArray());
        out.flag(notches.length > 0);
        if (notches.length > 0) {
            out.unsigned(fineness);
            out.signedList(notches);
        }
        out.flag(ranges.length > 0);
        for (double end : ranges) {
            out.float64(end);
        }
    }

    public static SliceScales read(BitReader in) {
        long stride = in.unsigned() + 1;
        int[] grades = new int[1 + in.unsigned(0, Math.min(in.remaining(), MAX_SLICES - 1), "the number of slices")];
        int usual = in.signed(MAX_GRADE, "the slices' scale");
        long[] offsets = in.signedList(grades.length);
        Arrays.setAll(
                grades, slice -> BitReader.within(usual + offsets[slice], -MAX_GRADE, MAX_GRADE, "a slice's scale"));
        boolean centered = in.flag();
        int fineness = centered ? in.unsigned(0, MAX_FINENESS, "the centers' fineness") : 0;
        long[] notches = centered ? in.signedList(grades.length) : new long[0];
        double[] ranges = new double
                [in.flag()
                        ? BitReader.within(2L * grades.length, 0, in.remaining() / Double.SIZE, "the number of ranges")
                        : 0];
        Arrays.setAll(ranges, end -> in.float64());
        return new SliceScales(stride, grades, fineness, notches, ranges);
    }
}
