package io.fevq.codec.minimal;

import java.util.Arrays;
import java.util.Set;

/** The base and the column centres. */
public final class Centres {
    private final boolean floats;
    private final double base;
    private final double[] columns;

    public Centres(Bits in, boolean floats, Set<Feature> met) {
        this.floats = floats;
        base = in.flag() ? in.f64() : 0;
        if (base != 0) {
            met.add(Feature.BASE);
        }
        columns = new double[in.u()];
        if (columns.length > 0) {
            met.add(Feature.COLUMN_CENTRES);
            int exponent = in.s();
            long[] entries = in.list(columns.length);
            Arrays.setAll(columns, i -> Math.scalb((double) entries[i], exponent));
        }
    }

    /** Returns the centres of a block's first values. */
    public double[] first(int count) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            double centre = columns.length == 0 ? base : base + columns[i % columns.length];
            values[i] = floats ? (float) centre : centre;
        }
        return values;
    }
}
