package io.fevq.codec.minimal;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The transform {@code none}. */
record Identity(Set<Feature> met) implements LayerTransform {
    @Override
    public double[] readLayer(Bits in, Coefficients coefficients, int[] extents, boolean[] masked) {
        met.add(Feature.NONE);
        List<Integer> places = IntStream.range(0, masked.length)
                .filter(i -> !masked[i])
                .boxed()
                .toList();
        return coefficients.read(in, List.of(new Run(0, places)), masked.length);
    }
}
