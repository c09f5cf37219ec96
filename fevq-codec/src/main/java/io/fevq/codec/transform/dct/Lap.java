package io.fevq.codec.transform.dct;

/** How tiles overlap. The ordinal is the code in the file. */
public enum Lap {
    NONE,
    /** The sine window, which has the narrowest peak. */
    SINE,
    /** A smoother window, whose leakage falls faster, for spectra of a wide range. */
    SMOOTH;

    /** How far the fold reaches to either side of a border that has so many values after it. */
    int reach(int tile, int after) {
        return this == NONE ? 0 : Math.min(tile / 2, after);
    }

    /** The angle by which the two values at a distance from the border are turned into each other. */
    double angle(int distance, int reach) {
        double share = (distance + 0.5) / reach;
        return Math.PI / 4 * (1 - (this == SMOOTH ? StrictMath.sin(Math.PI / 2 * share) : share));
    }
}
