package io.fevq.codec.transform.wavelet;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Volume;

/** One split of a box along one axis by the biorthogonal 9/7 wavelet of Cohen, Daubechies and Feauveau, mirrored at the ends and scaled to be nearly orthonormal. For one thread. */
final class Lifting {
    /** The lifting steps of Daubechies and Sweldens (1998), for odd and even places in turn. */
    private static final float[] STEPS = {-1.5861343f, -0.052980117f, 0.8829111f, 0.44350687f};

    private static final float LOW_GAIN = 1.1496044f;

    private final Kernels kernels;

    /** The box with the split axis first: its even places, then its odd ones. */
    private final float[] split;

    Lifting(Kernels kernels, int capacity) {
        this.kernels = kernels;
        split = new float[capacity];
    }

    /** Splits the first corner of a volume in place, the low half first, or joins it again. */
    void apply(float[] data, Volume volume, int[] corner, int axis, boolean inverse) {
        int length = corner[axis];
        int lines = corner[0] * corner[1] * corner[2] / length;
        move(data, volume, corner, axis, true, inverse);
        for (int step = 0; step < STEPS.length; step++) {
            int index = inverse ? STEPS.length - 1 - step : step;
            lift(length, lines, index % 2 == 0, inverse ? -STEPS[index] : STEPS[index]);
        }
        move(data, volume, corner, axis, false, !inverse);
    }

    private void lift(int length, int lines, boolean odd, float factor) {
        int evens = (length + 1) / 2;
        int odds = length / 2;
        int high = evens * lines;
        int last = high + (odds - 1) * lines;
        if (odd) {
            kernels.lift(split, high, 0, lines, (evens - 1) * lines, factor);
            if (evens == odds) {
                kernels.lift(split, last, high - lines, high - lines, lines, factor);
            }
        } else {
            kernels.lift(split, 0, high, high, lines, factor);
            kernels.lift(split, lines, high, high + lines, (odds - 1) * lines, factor);
            if (evens > odds) {
                kernels.lift(split, high - lines, last, last, lines, factor);
            }
        }
    }

    /** Copies the corner into {@link #split} or back. In the corner it is either interleaved, or in scaled halves. */
    private void move(float[] data, Volume volume, int[] corner, int axis, boolean inwards, boolean halves) {
        int length = corner[axis];
        int evens = (length + 1) / 2;
        int lines = corner[0] * corner[1] * corner[2] / length;
        int planeStride = volume.rows() * volume.width();
        int stride = axis == 0 ? planeStride : axis == 1 ? volume.width() : 1;
        int outer = corner[axis == 0 ? 1 : 0];
        int outerStride = axis == 0 ? volume.width() : planeStride;
        int inner = lines / outer;
        int innerStride = axis == 2 ? volume.width() : 1;
        for (int place = 0; place < length; place++) {
            int slot = halves ? place : place / 2 + place % 2 * evens;
            float gain = !halves ? 1 : place < evens == inwards ? 1 / LOW_GAIN : LOW_GAIN;
            for (int line = 0; line < outer; line++) {
                int at = place * stride + line * outerStride;
                int to = slot * lines + line * inner;
                if (inwards) {
                    copy(data, at, innerStride, split, to, 1, inner, gain);
                } else {
                    copy(split, to, 1, data, at, innerStride, inner, gain);
                }
            }
        }
    }

    private static void copy(
            float[] in, int from, int inStride, float[] out, int to, int outStride, int count, float gain) {
        for (int i = 0; i < count; i++) {
            out[to + i * outStride] = in[from + i * inStride] * gain;
        }
    }
}
