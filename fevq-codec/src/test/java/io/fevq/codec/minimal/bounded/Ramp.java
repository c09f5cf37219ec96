package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import java.util.Arrays;
import java.util.Set;

/** The scheme {@code ramp}. */
public record Ramp(double start, double step, ValueType type, Set<Feature> met) {
    public long[] readBlock(Block block) {
        long[] patterns = Arrays.stream(block.indices())
                .mapToLong(i -> type.pattern(start + i * step))
                .toArray();
        met.add(Places.patch(new Bits(block.bytes()), patterns, type) ? Feature.PATCHED_RAMP : Feature.RAMP);
        return patterns;
    }
}
