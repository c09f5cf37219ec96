package io.fevq.codec.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.invoke.MethodHandle;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The entropy encoder's kernel, with each two symbols in one long lane. */
final class VectorEntropy {
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final IntVector ONE = VectorKernels.ONE;

    private final MethodHandle kernel;

    VectorEntropy() throws ReflectiveOperationException {
        kernel = Apart.handle(
                VectorEntropy.class, "pairWhole", int.class, int[].class, int.class, int.class, long[].class);
    }

    int pair(int[] states, int stride, int count, long[] pairs) {
        int whole = count - count % WIDTH;
        try {
            return (int) kernel.invokeExact(states, stride, whole, pairs)
                    + ScalarKernels.pair(states, stride, whole, count, pairs);
        } catch (Throwable fault) {
            throw Apart.unchecked(fault);
        }
    }

    static int pairWhole(int[] states, int stride, int count, long[] pairs) {
        IntVector total = IntVector.zero(INTS);
        for (int i = 0; i < count; i += WIDTH) {
            IntVector width = IntVector.fromArray(INTS, states, i).and(255);
            LongVector bits = IntVector.fromArray(INTS, states, i + stride)
                    .lanewise(LSHR, 8)
                    .and(ONE.lanewise(LSHL, width).sub(ONE))
                    .reinterpretAsLongs();
            LongVector widths = width.reinterpretAsLongs();
            LongVector secondWidth = widths.lanewise(LSHR, 32);
            bits.and(0xFFFFL)
                    .lanewise(LSHL, secondWidth)
                    .or(bits.lanewise(LSHR, 32))
                    .lanewise(LSHL, 8)
                    .or(widths.add(secondWidth).and(255L))
                    .intoArray(pairs, i >> 1);
            total = width.add(total);
        }
        return total.reduceLanes(VectorOperators.ADD);
    }
}
