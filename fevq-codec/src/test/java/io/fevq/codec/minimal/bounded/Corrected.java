package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Scheme 10: another scheme's values, moved to within a bound. */
public final class Corrected {
    private final Set<Feature> met;
    private final ValueType type;
    private final Limits limits;
    private final double size;
    private final Function<Block, double[]> inner;

    /** The supplier reads the inner scheme's number and fields from the same bits. */
    public Corrected(Bits in, ValueType type, Supplier<Function<Block, double[]>> readInner, Set<Feature> met) {
        this.met = met;
        this.type = type;
        limits = new Limits(in, type, met);
        size = in.f64();
        inner = readInner.get();
    }

    public long[] readBlock(Block block) {
        Bits in = new Bits(block.bytes());
        double[] values = inner.apply(new Block(in.bytes(in.u(8)), block.extents(), block.indices(), block.masked()));
        int[] places = Places.read(in, values.length);
        long[] multiples = new long[places.length];
        Arrays.setAll(multiples, i -> in.flag() ? -1 : 1);
        if (places.length > 0) {
            met.add(Feature.CORRECTED);
            for (int larger : Places.read(in, places.length)) {
                met.add(Feature.LARGER_CORRECTION);
                multiples[larger] *= in.u(0) + 2;
            }
        }
        for (int i = 0; i < places.length; i++) {
            values[places[i]] += multiples[i] * size;
        }
        long[] patterns = limits.limitAll(values);
        if (Places.patch(in, patterns, type)) {
            met.add(Feature.PATCHED_CORRECTION);
        }
        return patterns;
    }
}
