package io.fevq.codec.kernel;

import java.lang.invoke.MethodHandle;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The largest magnitude and the sum of products. Both loops are small and have many callers, so they are kept {@link Apart}. */
final class VectorReductions {
    private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final int LANES = Kernels.LANES;
    private static final ThreadLocal<float[]> PARTIALS = ThreadLocal.withInitial(() -> new float[LANES]);

    private final MethodHandle peakBits;
    private final MethodHandle sumProducts;

    VectorReductions() throws ReflectiveOperationException {
        peakBits = Apart.handle(VectorReductions.class, "peakBits", int.class, float[].class, int.class, int.class);
        sumProducts = Apart.handle(
                VectorReductions.class,
                "sumProducts",
                void.class,
                float[].class,
                float[].class,
                int.class,
                int.class,
                int.class,
                float[].class,
                int.class);
    }

    float peak(float[] values, int from, int count) {
        int whole = count - count % WIDTH;
        int tail = Float.floatToRawIntBits(ScalarKernels.INSTANCE.peak(values, from + whole, count - whole));
        try {
            return Float.intBitsToFloat(Math.max((int) peakBits.invokeExact(values, from, whole), tail));
        } catch (Throwable fault) {
            throw Apart.unchecked(fault);
        }
    }

    static int peakBits(float[] values, int from, int count) {
        IntVector most = IntVector.zero(INTS);
        for (int i = 0; i < count; i += WIDTH) {
            most = most.max(FloatVector.fromArray(FLOATS, values, from + i)
                    .reinterpretAsInts()
                    .and(Integer.MAX_VALUE));
        }
        return most.reduceLanes(VectorOperators.MAX);
    }

    float dot(float[] a, float[] b, int from, int lag, int count) {
        int whole = count - count % LANES;
        float[] partials = PARTIALS.get();
        try {
            for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
                sumProducts.invokeExact(a, b, from + lane, lag, whole, partials, lane);
            }
        } catch (Throwable fault) {
            throw Apart.unchecked(fault);
        }
        float total = 0;
        for (float partial : partials) {
            total += partial;
        }
        for (int i = from + whole; i < from + count; i++) {
            total += a[i] * b[i + lag];
        }
        return total;
    }

    /** Two vectors of partial sums where a vector is narrow, so that one addition need not wait for the last. */
    static void sumProducts(float[] a, float[] b, int from, int lag, int count, float[] partials, int lane) {
        FloatVector first = FloatVector.zero(FLOATS);
        FloatVector second = first;
        for (int i = from; i < from + count; i += LANES) {
            first = FloatVector.fromArray(FLOATS, a, i)
                    .mul(FloatVector.fromArray(FLOATS, b, i + lag))
                    .add(first);
            if (WIDTH < LANES) {
                second = FloatVector.fromArray(FLOATS, a, i + WIDTH)
                        .mul(FloatVector.fromArray(FLOATS, b, i + lag + WIDTH))
                        .add(second);
            }
        }

        first.intoArray(partials, lane);
        if (WIDTH < LANES) {
            second.intoArray(partials, lane + WIDTH);
        }
    }
}
