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
    public void survey(float[] values, int count, int[] result) {
        result[0] = Integer.MAX_VALUE;
        result[1] = Integer.MIN_VALUE;
        result[2] = 0;
        surveyMore(values, 0, count, result);
    }

    static void surveyMore(float[] values, int from, int to, int[] result) {
        int least = result[0];
        int most = result[1];
        int zeros = result[2];
        for (int i = from; i < to; i++) {
            int bits = Float.floatToRawIntBits(values[i]);
            least = Math.min(least, Kernels.rank(bits));
            most = Math.max(most, Kernels.rank(bits));
            zeros += (bits & Integer.MAX_VALUE) - 1 >>> 31;
        }
        result[0] = least;
        result[1] = most;
        result[2] = zeros;
    }

    @Override
    public void clamp(float[] values, int count, int low, int high) {
        clamp(values, 0, count, low, high);
    }

    static void clamp(float[] values, int from, int to, int low, int high) {
        for (int i = from; i < to; i++) {
            int rank = Kernels.rank(Float.floatToRawIntBits(values[i]));
            values[i] = Float.intBitsToFloat(Kernels.rank(Math.min(Math.max(rank, low), high)));
        }
    }

    @Override
    public void lift(float[] values, int to, int first, int second, int count, float factor) {
        for (int i = 0; i < count; i++) {
            values[to + i] += factor * (values[first + i] + values[second + i]);
        }
    }

    @Override
    public float dot(float[] a, float[] b, int from, int lag, int count) {
        int whole = from + count - count % LANES;
        float total = 0;
        for (int lane = 0; lane < LANES && count >= LANES; lane++) {
            float partial = 0;
            for (int i = from + lane; i < whole; i += LANES) {
                partial += a[i] * b[i + lag];
            }
            total += partial;
        }
        for (int i = whole; i < from + count; i++) {
            total += a[i] * b[i + lag];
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
    public void scaleTile(float[] in, int from, float[] out, int to, float[] factors) {
        for (int i = 0; i < TILE; i++) {
            out[to + i] = in[from + i] * factors[i];
        }
    }

    @Override
    public void move(float[] in, int[] moves, float[] out, float[] factors) {
        for (int move : moves) {
            int to = move & 0xFFFF;
            for (int lane = 0; lane < LANES; lane++) {
                out[to + lane] = in[(move >> 16) + lane] * factors[to + lane];
            }
        }
    }

    @Override
    public void mixTile(float[] in, int from, float[] out, int to) {
        for (int i = 0; i < TILE / 8; i++) {
            int source = from + i;
            int target = to + i + 7 * (i & -LANES);
            float x0 = in[source];
            float x1 = in[source + 128];
            float x2 = in[source + 256];
            float x3 = in[source + 384];
            float x4 = in[source + 512];
            float x5 = in[source + 640];
            float x6 = in[source + 768];
            float x7 = in[source + 896];
            float y0 = x0 + x1;
            float y1 = x0 - x1;
            float y2 = x2 + x3;
            float y3 = x2 - x3;
            float y4 = x4 + x5;
            float y5 = x4 - x5;
            float y6 = x6 + x7;
            float y7 = x6 - x7;
            x0 = y0 + y2;
            x1 = y1 + y3;
            x2 = y0 - y2;
            x3 = y1 - y3;
            x4 = y4 + y6;
            x5 = y5 + y7;
            x6 = y4 - y6;
            x7 = y5 - y7;
            out[target] = x0 + x4;
            out[target + 16] = x1 + x5;
            out[target + 32] = x2 + x6;
            out[target + 48] = x3 + x7;
            out[target + 64] = x0 - x4;
            out[target + 80] = x1 - x5;
            out[target + 96] = x2 - x6;
            out[target + 112] = x3 - x7;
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
    public void walk(Trellis trellis, int[] symbols, int from, int steps) {
        for (int lane = 0; lane < LANES; lane++) {
            ScalarTrellis.walk(trellis, symbols, from + lane, LANES, steps);
        }
    }

    @Override
    public void tokens(int[] in, int from, int[] out, int to, int count, int shift, int low, int last) {
        for (int i = 0; i < count; i++) {
            out[to + i] = Math.min(Math.max((in[from + i] >> shift) - low, 0), last);
        }
    }

    @Override
    public void pairTokens(int[] in, int from, int[] out, int to, int count) {
        pairTokens(in, from, out, to, 0, count);
    }

    static void pairTokens(int[] in, int from, int[] out, int to, int done, int count) {
        int last = (1 << PAIR_FIELD_BITS) - 1;
        for (int i = done; i < count; i++) {
            int first = Math.min(Math.max(in[from + i] + last / 2 + 1, 0), last);
            out[to + i] = first << PAIR_FIELD_BITS | Math.min(Math.max(in[from + count + i] + last / 2 + 1, 0), last);
        }
    }

    @Override
    public void field(int[] in, int from, int[] out, int to, int count, int shift, int mask, int low) {
        for (int i = 0; i < count; i++) {
            out[to + i] = (in[from + i] >> shift & mask) + low;
        }
    }

    @Override
    public int pair(int[] states, int stride, int count, long[] pairs) {
        return pair(states, stride, 0, count, pairs);
    }

    static int pair(int[] states, int stride, int from, int to, long[] pairs) {
        int total = 0;
        for (int i = from; i < to; i += 2) {
            int firstWidth = states[i] & 255;
            int secondWidth = states[i + 1] & 255;
            long first = states[i + stride] >> 8 & (1 << firstWidth) - 1;
            long second = states[i + 1 + stride] >> 8 & (1 << secondWidth) - 1;
            pairs[i >> 1] = (first << secondWidth | second) << 8 | firstWidth + secondWidth;
            total += firstWidth + secondWidth;
        }
        return total;
    }

    @Override
    public int under(int[] in, int from, int count, int limit, int[] places) {
        return under(in, from, 0, count, limit, places, 0);
    }

    static int under(int[] in, int from, int start, int end, int limit, int[] places, int known) {
        int found = known;
        for (int i = start; i < end; i++) {
            places[found] = i;
            found += in[from + i] - limit >>> 31;
        }
        return found;
    }
}
