package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import java.util.Arrays;
import java.util.Set;

/** The scales of scheme 7. */
public final class Slices {
    private final long stride;
    private final long[] grades;
    private final double[] notches;
    private final double[] least;
    private final double[] greatest;

    public Slices(Bits in, Set<Feature> met) {
        met.add(Feature.SLICES);
        stride = in.u(0) + 1;
        int count = in.u() + 1;
        int usual = in.s();
        grades = Arrays.stream(in.list(count)).map(grade -> usual + grade).toArray();
        notches = new double[count];
        if (in.flag()) {
            met.add(Feature.SLICE_NOTCHES);
            int fineness = in.u();
            long[] entries = in.list(count);
            Arrays.setAll(notches, i -> Math.scalb((double) entries[i], -fineness));
        }
        boolean ranges = in.flag();
        met.add(ranges ? Feature.SLICE_RANGES : Feature.NO_SLICE_RANGES);
        least = new double[count];
        greatest = new double[count];
        for (int i = 0; i < count; i++) {
            least[i] = ranges ? in.f64() : Double.NEGATIVE_INFINITY;
            greatest[i] = ranges ? in.f64() : Double.POSITIVE_INFINITY;
        }
    }

    public double[] scale(double[] inner, int[] indices) {
        double[] values = new double[inner.length];
        for (int i = 0; i < values.length; i++) {
            int slice = (int) (indices[i] / stride % grades.length);
            double value = (inner[i] + notches[slice]) * Math.pow(2, grades[slice] / 8.0);
            values[i] = Math.max(least[slice], Math.min(greatest[slice], value));
        }
        return values;
    }
}
