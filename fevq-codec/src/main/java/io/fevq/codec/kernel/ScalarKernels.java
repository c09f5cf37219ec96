package io.fevq.codec.kernel;

/** The kernels in plain Java: the fallback, the choice for small inputs, and the specification. */
public final class ScalarKernels implements Kernels {
    public static final ScalarKernels INSTANCE = new ScalarKernels();

    private ScalarKernels() {}

    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public float peak(float[] values, int from, int count) {
        int most = 0;
        for (int i = from; i < from + count; i++) {
            most = Math.max(most, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
        }
        return Float.intBitsToFloat(most);
    }

    @Override
    public float dot(float[] a, float[] b, int from, int count) {
        int whole = from + count - count % LANES;
        float total = 0;
        for (int lane = 0; lane < LANES && count >= LANES; lane++) {
            float partial = 0;
            for (int i = from + lane; i < whole; i += LANES) {
                partial += a[i] * b[i];
            }
            total += partial;
        }
        for (int i = whole; i < from + count; i++) {
            total += a[i] * b[i];
        }
        return total;
    }

    @Override
    public void multiply(float[] left, int rowStride, int step, int rows, Matrix right, float[] out) {
        ScalarAlgebra.multiply(left, rowStride, step, rows, right, out);
    }

    @Override
    public void reflect(float[] data, int lanes, Reflections steps, boolean backwards) {
        ScalarAlgebra.reflect(data, lanes, steps, backwards);
    }

    @Override
    public void affine(float[] in, int from, float[] out, int to, int count, float factor, float offset) {
        for (int i = 0; i < count; i++) {
            out[to + i] = in[from + i] * factor + offset;
        }
    }

    @Override
    public void multiplyAdd(float[] in, float factor, float[] offsets, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = in[i] * factor + offsets[i];
        }
    }

    @Override
    public void mix(float[] values, int from, int size, float[] signs, float norm) {
        flip(values, from, size, signs, norm);
        for (int stride = 1; stride < size; stride *= 2) {
            butterflies(values, from, size, stride);
        }
    }

    @Override
    public void unmix(float[] values, int from, int size, float[] signs, float norm) {
        for (int stride = size / 2; stride > 0; stride /= 2) {
            butterflies(values, from, size, stride);
        }
        flip(values, from, size, signs, norm);
    }

    @Override
    public void mixLanes(float[] in, int from, float[] out, int to, float[] factors) {
        for (int i = 0; i < TILE; i++) {
            out[to + i] = in[from + i] * factors[i];
        }
        for (int stride = LANES; stride < TILE; stride *= 2) {
            butterflies(out, to, TILE, stride);
        }
    }

    @Override
    public void unmixLanes(float[] in, int from, float[] out, int to, float[] factors) {
        for (int stride = TILE / 2; stride >= LANES; stride /= 2) {
            butterflies(in, from, TILE, stride);
        }
        for (int i = 0; i < TILE; i++) {
            out[to + i] = in[from + i] * factors[i];
        }
    }

    private static void flip(float[] values, int from, int size, float[] signs, float norm) {
        for (int i = 0; i < size; i++) {
            values[from + i] *= signs[i] * norm;
        }
    }

    private static void butterflies(float[] values, int from, int size, int stride) {
        for (int pair = 0; pair < size / 2; pair++) {
            int low = from + pair + (pair & -stride);
            float a = values[low];
            float b = values[low + stride];
            values[low] = a + b;
            values[low + stride] = a - b;
        }
    }

    @Override
    public void fix(float[] values, int from, int[] targets, int to, int count, float factor) {
        for (int i = 0; i < count; i++) {
            targets[to + i] = (int) Math.rint(values[from + i] * factor);
        }
    }

    @Override
    public void nearest(int[] targets, int[] symbols, int count) {
        for (int i = 0; i < count; i++) {
            symbols[i] = targets[i] + TARGET_ONE >> 8;
        }
    }

    @Override
    public void widen(int[] in, int from, float[] out, int to, int count, float offset, float factor) {
        for (int i = 0; i < count; i++) {
            out[to + i] = ((float) in[from + i] + offset) * factor;
        }
    }

    @Override
    public void search(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        for (int lane = 0; lane < LANES; lane++) {
            ScalarTrellis.search(trellis, targets, symbols, from + lane, LANES, steps, survivors);
        }
    }

    @Override
    public void walk(Trellis trellis, int[] symbols, int[] levels, int from, int steps) {
        for (int lane = 0; lane < LANES; lane++) {
            ScalarTrellis.walk(trellis, symbols, levels, from + lane, LANES, steps);
        }
    }
}
