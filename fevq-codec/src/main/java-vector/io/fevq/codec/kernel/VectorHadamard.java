package io.fevq.codec.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** Hadamard butterflies: strides under the vector width by shuffles, the others up to three at a time. */
final class VectorHadamard {
    private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final VectorShuffle<Float> SWAP_1 = swap(1);
    private static final VectorShuffle<Float> SWAP_2 = swap(2);
    private static final VectorShuffle<Float> SWAP_4 = swap(4);
    private static final VectorShuffle<Float> SWAP_8 = swap(8);
    private static final FloatVector SIGN_1 = sign(1);
    private static final FloatVector SIGN_2 = sign(2);
    private static final FloatVector SIGN_4 = sign(4);
    private static final FloatVector SIGN_8 = sign(8);

    private VectorHadamard() {}

    private static VectorShuffle<Float> swap(int stride) {
        return VectorShuffle.fromOp(FLOATS, lane -> (lane ^ stride) % WIDTH);
    }

    private static FloatVector sign(int stride) {
        float[] signs = new float[WIDTH];
        for (int lane = 0; lane < WIDTH; lane++) {
            signs[lane] = (lane & stride) == 0 ? 1 : -1;
        }
        return FloatVector.fromArray(FLOATS, signs, 0);
    }

    static void mix(float[] values, int from, int size, float[] signs, float norm) {
        flipThenLanes(values, from, size, signs, norm);
        int stride = WIDTH;
        for (; 8 * stride <= size; stride *= 8) {
            threeStrides(values, from, size, stride, stride, 4 * stride);
        }
        for (; stride < size; stride *= 2) {
            oneStride(values, from, size, stride);
        }
    }

    static void unmix(float[] values, int from, int size, float[] signs, float norm) {
        int stride = size / 2;
        for (; stride >= 4 * WIDTH; stride /= 8) {
            threeStrides(values, from, size, stride / 4, stride, stride / 4);
        }
        for (; stride >= WIDTH; stride /= 2) {
            oneStride(values, from, size, stride);
        }
        lanesThenFlip(values, from, size, signs, norm);
    }

    /** The last and the first place come first, so that their range checks cover the others. */
    static void mixTile(float[] in, int from, float[] out, int to) {
        for (int i = 0; i < Kernels.TILE / 8; i += WIDTH) {
            int source = from + i;
            int target = to + i + 7 * (i & -Kernels.LANES);
            FloatVector x7 = FloatVector.fromArray(FLOATS, in, source + 896);
            FloatVector x0 = FloatVector.fromArray(FLOATS, in, source);
            FloatVector x1 = FloatVector.fromArray(FLOATS, in, source + 128);
            FloatVector x2 = FloatVector.fromArray(FLOATS, in, source + 256);
            FloatVector x3 = FloatVector.fromArray(FLOATS, in, source + 384);
            FloatVector x4 = FloatVector.fromArray(FLOATS, in, source + 512);
            FloatVector x5 = FloatVector.fromArray(FLOATS, in, source + 640);
            FloatVector x6 = FloatVector.fromArray(FLOATS, in, source + 768);
            FloatVector y0 = x0.add(x1);
            FloatVector y1 = x0.sub(x1);
            FloatVector y2 = x2.add(x3);
            FloatVector y3 = x2.sub(x3);
            FloatVector y4 = x4.add(x5);
            FloatVector y5 = x4.sub(x5);
            FloatVector y6 = x6.add(x7);
            FloatVector y7 = x6.sub(x7);
            x0 = y0.add(y2);
            x1 = y1.add(y3);
            x2 = y0.sub(y2);
            x3 = y1.sub(y3);
            x4 = y4.add(y6);
            x5 = y5.add(y7);
            x6 = y4.sub(y6);
            x7 = y5.sub(y7);
            x3.sub(x7).intoArray(out, target + 112);
            x0.add(x4).intoArray(out, target);
            x1.add(x5).intoArray(out, target + 16);
            x2.add(x6).intoArray(out, target + 32);
            x3.add(x7).intoArray(out, target + 48);
            x0.sub(x4).intoArray(out, target + 64);
            x1.sub(x5).intoArray(out, target + 80);
            x2.sub(x6).intoArray(out, target + 96);
        }
    }

    private static void flipThenLanes(float[] values, int from, int size, float[] signs, float norm) {
        for (int i = 0; i < size; i += WIDTH) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, from + i)
                    .mul(FloatVector.fromArray(FLOATS, signs, i).mul(norm));
            x = x.rearrange(SWAP_1).add(x.mul(SIGN_1));
            x = x.rearrange(SWAP_2).add(x.mul(SIGN_2));
            if (WIDTH > 4) {
                x = x.rearrange(SWAP_4).add(x.mul(SIGN_4));
            }
            if (WIDTH > 8) {
                x = x.rearrange(SWAP_8).add(x.mul(SIGN_8));
            }
            x.intoArray(values, from + i);
        }
    }

    private static void lanesThenFlip(float[] values, int from, int size, float[] signs, float norm) {
        for (int i = 0; i < size; i += WIDTH) {
            FloatVector x = FloatVector.fromArray(FLOATS, values, from + i);
            if (WIDTH > 8) {
                x = x.rearrange(SWAP_8).add(x.mul(SIGN_8));
            }
            if (WIDTH > 4) {
                x = x.rearrange(SWAP_4).add(x.mul(SIGN_4));
            }
            x = x.rearrange(SWAP_2).add(x.mul(SIGN_2));
            x = x.rearrange(SWAP_1).add(x.mul(SIGN_1));
            x.mul(FloatVector.fromArray(FLOATS, signs, i).mul(norm)).intoArray(values, from + i);
        }
    }

    private static void oneStride(float[] values, int from, int size, int stride) {
        for (int pair = 0; pair < size / 2; pair += WIDTH) {
            int low = from + pair + (pair & -stride);
            FloatVector a = FloatVector.fromArray(FLOATS, values, low);
            FloatVector b = FloatVector.fromArray(FLOATS, values, low + stride);
            a.add(b).intoArray(values, low);
            a.sub(b).intoArray(values, low + stride);
        }
    }

    /** The strides {@code first}, twice {@code least}, then {@code last}. */
    private static void threeStrides(float[] values, int from, int size, int least, int first, int last) {
        int middle = 2 * least;
        for (int group = 0; group < size / 8; group += WIDTH) {
            int low = from + group + 7 * (group & -least);
            int high = low + last;
            FloatVector x0 = FloatVector.fromArray(FLOATS, values, low);
            FloatVector x1 = FloatVector.fromArray(FLOATS, values, low + first);
            FloatVector x2 = FloatVector.fromArray(FLOATS, values, low + middle);
            FloatVector x3 = FloatVector.fromArray(FLOATS, values, low + middle + first);
            FloatVector x4 = FloatVector.fromArray(FLOATS, values, high);
            FloatVector x5 = FloatVector.fromArray(FLOATS, values, high + first);
            FloatVector x6 = FloatVector.fromArray(FLOATS, values, high + middle);
            FloatVector x7 = FloatVector.fromArray(FLOATS, values, high + middle + first);
            FloatVector y0 = x0.add(x1);
            FloatVector y1 = x0.sub(x1);
            FloatVector y2 = x2.add(x3);
            FloatVector y3 = x2.sub(x3);
            FloatVector y4 = x4.add(x5);
            FloatVector y5 = x4.sub(x5);
            FloatVector y6 = x6.add(x7);
            FloatVector y7 = x6.sub(x7);
            x0 = y0.add(y2);
            x1 = y1.add(y3);
            x2 = y0.sub(y2);
            x3 = y1.sub(y3);
            x4 = y4.add(y6);
            x5 = y5.add(y7);
            x6 = y4.sub(y6);
            x7 = y5.sub(y7);
            x0.add(x4).intoArray(values, low);
            x1.add(x5).intoArray(values, low + first);
            x2.add(x6).intoArray(values, low + middle);
            x3.add(x7).intoArray(values, low + middle + first);
            x0.sub(x4).intoArray(values, high);
            x1.sub(x5).intoArray(values, high + first);
            x2.sub(x6).intoArray(values, high + middle);
            x3.sub(x7).intoArray(values, high + middle + first);
        }
    }
}
