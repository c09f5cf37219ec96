package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import java.util.List;
import java.util.Set;

/** Turns the numbers of {@code predicted} into limited values. */
final class Lattice {
    static final int MINUS = 1;
    static final int ZERO = 2;

    private static final List<Feature> KINDS = List.of(
            Feature.RANK_LATTICE,
            Feature.LINEAR_LATTICE,
            Feature.DECIMAL_LATTICE,
            Feature.LOGARITHMIC_LATTICE,
            Feature.MAGNITUDE_LATTICE);

    private final Limits limits;
    private final int kind;
    private final long d;
    private final double unit;
    private final double origin;

    Lattice(Bits in, Limits limits, Set<Feature> met) {
        this.limits = limits;
        kind = in.u();
        met.add(KINDS.get(kind));
        d = kind == 0 || kind == 2 ? in.u(0) : 0;
        unit = kind == 1 || kind == 3 ? in.f64() : 0;
        origin = kind == 1 ? in.f64() : 0;
    }

    /** Returns how many signs there are; zero if blocks store none. */
    int signs() {
        return switch (kind) {
            case 3 -> 3;
            case 4 -> 2;
            default -> 0;
        };
    }

    long pattern(long q, int sign) {
        return switch (kind) {
            case 0 -> limits.limitRank(q * d + d / 2);
            case 1 -> limits.limit(origin + q * unit);
            case 2 -> limits.limit(q / Math.pow(10, d));
            case 3 -> limits.limit(sign == ZERO ? 0 : (sign == MINUS ? -1 : 1) * Math.pow(2, q * unit));
            default -> limits.limitRank(sign == MINUS ? -1 - q : q);
        };
    }
}
