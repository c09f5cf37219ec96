package io.fevq.codec.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. No vector crosses a call, since a call that is not inlined would box it, and
 * conversions go through bit patterns, which JDK 17 compiles where it does not compile casts.
 */
final class VectorKernels implements Kernels {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > LANES ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final int WIDTH = FLOATS.length();
    static final IntVector ONE = IntVector.broadcast(INTS, 1);

    /** Adding this to a float under 2^22 in size leaves the nearest integer in the low bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
    private static final float COARSE_ROUNDER = 0x1.8p32f;
    private static final ScalarKernels SCALAR = ScalarKernels.INSTANCE;

    private final VectorEntropy entropy = new VectorEntropy();
    private final VectorReductions reductions = new VectorReductions();

    VectorKernels() throws ReflectiveOperationException {
        if (WIDTH < 4) {
            throw new UnsupportedOperationException("vectors hold only " + WIDTH + " floats");
        }
    }

    @Override
    public String name() {
        return "vector" + FLOATS.vectorBitSize();
    }

    @Override
    public float peak(float[] values, int from, int count) {
        return reductions.peak(values, from, count);
    }

    @Override
    public void survey(float[] values, int count, int[] result) {
        int whole = count - count % WIDTH;
        IntVector least = IntVector.broadcast(INTS, Integer.MAX_VALUE);
        IntVector most = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        IntVector others = IntVector.zero(INTS);
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector bits = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
            IntVector rank = bits.lanewise(VectorOperators.ASHR, 31)
                    .lanewise(VectorOperators.LSHR, 1)
                    .lanewise(VectorOperators.XOR, bits);
            least = rank.min(least);
            most = rank.max(most);
            others = bits.and(Integer.MAX_VALUE).min(ONE).add(others);
        }
        result[0] = least.reduceLanes(VectorOperators.MIN);
        result[1] = most.reduceLanes(VectorOperators.MAX);
        result[2] = whole - others.reduceLanes(VectorOperators.ADD);
        ScalarKernels.surveyMore(values, whole, count, result);
    }

    @Override
    public void clamp(float[] values, int count, int low, int high) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector bits = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
            IntVector rank = bits.lanewise(VectorOperators.ASHR, 31)
                    .lanewise(VectorOperators.LSHR, 1)
                    .lanewise(VectorOperators.XOR, bits)
                    .max(low)
                    .min(high);
            rank.lanewise(VectorOperators.ASHR, 31)
                    .lanewise(VectorOperators.LSHR, 1)
                    .lanewise(VectorOperators.XOR, rank)
                    .reinterpretAsFloats()
                    .intoArray(values, i);
        }
        ScalarKernels.clamp(values, whole, count, low, high);
    }

    @Override
    public void lift(float[] values, int to, int first, int second, int count, float factor) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            FloatVector.fromArray(FLOATS, values, first + i)
                    .add(FloatVector.fromArray(FLOATS, values, second + i))
                    .mul(factor)
                    .add(FloatVector.fromArray(FLOATS, values, to + i))
                    .intoArray(values, to + i);
        }
        SCALAR.lift(values, to + whole, first + whole, second + whole, count - whole, factor);
    }

    @Override
    public float dot(float[] a, float[] b, int from, int lag, int count) {
        return count < 4 * LANES ? SCALAR.dot(a, b, from, lag, count) : reductions.dot(a, b, from, lag, count);
    }

    @Override
    public void multiply(float[] left, int rowStride, int step, int rows, Matrix right, float[] out) {
        if (rowStride == 1 && rows % 8 == 0) {
            VectorAlgebra.multiplyEights(left, step, rows, right, out);
        } else if (rows >= 4) {
            VectorAlgebra.multiplyFours(left, rowStride, step, rows & -4, right, out);
        }
        for (int row = rows & -4; row < rows; row++) {
            VectorAlgebra.multiplyOne(left, row * rowStride, step, right, out, row * right.columns);
        }
    }

    @Override
    public void reflect(float[] data, int lanes, Reflections steps, boolean backwards) {
        if (lanes == 0 || lanes % WIDTH != 0) {
            SCALAR.reflect(data, lanes, steps, backwards);
        } else {
            VectorAlgebra.reflect(data, lanes, steps, backwards);
        }
    }

    @Override
    public void affine(float[] in, int from, float[] out, int to, int count, float factor, float offset) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            FloatVector.fromArray(FLOATS, in, from + i).mul(factor).add(offset).intoArray(out, to + i);
        }
        SCALAR.affine(in, from + whole, out, to + whole, count - whole, factor, offset);
    }

    @Override
    public void multiplyAdd(float[] in, float factor, float[] offsets, float[] out, int count) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            FloatVector.fromArray(FLOATS, in, i)
                    .mul(factor)
                    .add(FloatVector.fromArray(FLOATS, offsets, i))
                    .intoArray(out, i);
        }
        for (int i = whole; i < count; i++) {
            out[i] = in[i] * factor + offsets[i];
        }
    }

    @Override
    public void mix(float[] values, int from, int size, float[] signs, float norm) {
        if (size < WIDTH) {
            SCALAR.mix(values, from, size, signs, norm);
        } else {
            VectorHadamard.mix(values, from, size, signs, norm);
        }
    }

    @Override
    public void unmix(float[] values, int from, int size, float[] signs, float norm) {
        if (size < WIDTH) {
            SCALAR.unmix(values, from, size, signs, norm);
        } else {
            VectorHadamard.unmix(values, from, size, signs, norm);
        }
    }

    @Override
    public void scaleTile(float[] in, int from, float[] out, int to, float[] factors) {
        for (int i = 0; i < TILE; i += WIDTH) {
            FloatVector.fromArray(FLOATS, in, from + i)
                    .mul(FloatVector.fromArray(FLOATS, factors, i))
                    .intoArray(out, to + i);
        }
    }

    @Override
    public void move(float[] in, int[] moves, float[] out, float[] factors) {
        for (int move : moves) {
            int source = move >> 16;
            int target = move & 0xFFFF;
            for (int lane = LANES - WIDTH; lane >= 0; lane -= WIDTH) {
                FloatVector.fromArray(FLOATS, in, source + lane)
                        .mul(FloatVector.fromArray(FLOATS, factors, target + lane))
                        .intoArray(out, target + lane);
            }
        }
    }

    @Override
    public void mixTile(float[] in, int from, float[] out, int to) {
        VectorHadamard.mixTile(in, from, out, to);
    }

    @Override
    public void fix(float[] values, int from, int[] targets, int to, int count, float factor) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            // The multiple of 512 first, then the rest. The coarse rounder's own bits shift out of the int.
            FloatVector value = FloatVector.fromArray(FLOATS, values, from + i).mul(factor);
            FloatVector coarse = value.add(COARSE_ROUNDER);
            IntVector fine = value.sub(coarse.sub(COARSE_ROUNDER)).add(ROUNDER).reinterpretAsInts();
            coarse.reinterpretAsInts()
                    .lanewise(LSHL, 9)
                    .add(fine)
                    .add(Integer.MIN_VALUE - ROUNDER_BITS)
                    .intoArray(targets, to + i);
        }
        SCALAR.fix(values, from + whole, targets, to + whole, count - whole, factor);
    }

    @Override
    public void nearest(int[] targets, int[] symbols, int count) {
        // The compiler vectorises this loop by itself.
        SCALAR.nearest(targets, symbols, count);
    }

    @Override
    public void widen(int[] in, int from, float[] out, int to, int count, float offset, float factor) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector.fromArray(INTS, in, from + i)
                    .add(ROUNDER_BITS)
                    .reinterpretAsFloats()
                    .sub(ROUNDER)
                    .add(offset)
                    .mul(factor)
                    .intoArray(out, to + i);
        }
        SCALAR.widen(in, from + whole, out, to + whole, count - whole, offset, factor);
    }

    @Override
    public void search(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            VectorTrellis.search(trellis, targets, symbols, from + lane, steps, survivors);
        }
    }

    @Override
    public void walk(Trellis trellis, int[] symbols, int from, int steps) {
        for (int lane = 0; lane < LANES; lane += WIDTH) {
            VectorTrellis.walk(trellis, symbols, from + lane, steps);
        }
    }

    @Override
    public int pair(int[] states, int stride, int count, long[] pairs) {
        return entropy.pair(states, stride, count, pairs);
    }

    @Override
    public void tokens(int[] in, int from, int[] out, int to, int count, int shift, int low, int last) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector.fromArray(INTS, in, from + i)
                    .lanewise(VectorOperators.ASHR, shift)
                    .sub(low)
                    .max(0)
                    .min(last)
                    .intoArray(out, to + i);
        }
        SCALAR.tokens(in, from + whole, out, to + whole, count - whole, shift, low, last);
    }

    @Override
    public void pairTokens(int[] in, int from, int[] out, int to, int count) {
        int whole = count - count % WIDTH;
        int half = 1 << PAIR_FIELD_BITS - 1;
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector second =
                    IntVector.fromArray(INTS, in, from + count + i).max(-half).min(half - 1);
            IntVector.fromArray(INTS, in, from + i)
                    .max(-half)
                    .min(half - 1)
                    .lanewise(LSHL, PAIR_FIELD_BITS)
                    .add(second)
                    .add((half << PAIR_FIELD_BITS) + half)
                    .intoArray(out, to + i);
        }
        ScalarKernels.pairTokens(in, from, out, to, whole, count);
    }

    @Override
    public void field(int[] in, int from, int[] out, int to, int count, int shift, int mask, int low) {
        int whole = count - count % WIDTH;
        for (int i = 0; i < whole; i += WIDTH) {
            IntVector.fromArray(INTS, in, from + i)
                    .lanewise(VectorOperators.ASHR, shift)
                    .and(mask)
                    .add(low)
                    .intoArray(out, to + i);
        }
        SCALAR.field(in, from + whole, out, to + whole, count - whole, shift, mask, low);
    }

    @Override
    public int under(int[] in, int from, int count, int limit, int[] places) {
        int whole = count - count % WIDTH;
        int found = 0;
        for (int i = 0; i < whole; i += WIDTH) {
            if (IntVector.fromArray(INTS, in, from + i).lt(limit).anyTrue()) {
                for (int lane = 0; lane < WIDTH; lane++) {
                    places[found] = i + lane;
                    found += in[from + i + lane] - limit >>> 31;
                }
            }
        }
        return ScalarKernels.under(in, from, whole, count, limit, places, found);
    }
}
