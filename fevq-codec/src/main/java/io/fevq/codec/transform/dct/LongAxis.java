package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** An axis transformed by a fast algorithm, with its tiles side by side in the vector lanes. */
final class LongAxis implements Axis {
    private final int extent;
    private final int tile;
    private final Lap lap;
    private final Kernels kernels;

    /** Where the last tile starts. */
    private final int last;

    /** Cosines, then sines, for the inner borders and for the last. */
    private final float[][] folds;

    /** One period of the cosines that a last tile of any other length needs. */
    private final float[] period;

    private final FastCosine inner;
    private final @Nullable FastCosine outer;
    private float[] rows = new float[0];

    LongAxis(int extent, int tile, Lap lap, Kernels kernels) {
        this.extent = extent;
        this.tile = tile;
        this.lap = lap;
        this.kernels = kernels;
        last = (extent - 1) / tile * tile;
        int rest = extent - last;
        folds = new float[][] {fold(lap.reach(tile, tile)), fold(lap.reach(tile, rest))};
        inner = FastCosine.of(tile, lap != Lap.NONE);
        outer = Integer.bitCount(rest) == 1 ? FastCosine.of(rest, false) : null;
        period = new float[outer == null ? 4 * rest : 0];
        for (int i = 0; i < period.length; i++) {
            period[i] = (float) (Math.sqrt(2.0 / rest) * StrictMath.cos(Math.PI * i / (2 * rest)));
        }
    }

    private float[] fold(int reach) {
        float[] fold = new float[2 * reach];
        for (int distance = 0; distance < reach; distance++) {
            fold[distance] = (float) StrictMath.cos(lap.angle(distance, reach));
            fold[reach + distance] = (float) StrictMath.sin(lap.angle(distance, reach));
        }
        return fold;
    }

    @Override
    public void apply(float[] in, float[] out, int values, boolean inverse) {
        int lines = values / extent;
        if (!inverse) {
            fold(in, lines, lines, 1, 1);
        }
        fast(inner, 0, last / tile, in, out, lines, inverse);
        if (outer != null) {
            fast(outer, last, 1, in, out, lines, inverse);
        } else {
            direct(in, out, lines, inverse);
        }
        if (inverse) {
            fold(out, lines, 1, extent, -1);
        }
    }

    private void fold(float[] data, int lines, int step, int lineStride, float sign) {
        for (int border = tile; border < extent; border += tile) {
            float[] fold = folds[border == last ? 1 : 0];
            int reach = fold.length / 2;
            for (int line = 0; line < lines; line++) {
                for (int distance = 0, b = line * lineStride + border * step, a = b - step;
                        distance < reach;
                        distance++, a -= step, b += step) {
                    float left = data[a];
                    float right = data[b];
                    float sine = sign * fold[reach + distance];
                    data[a] = fold[distance] * left - sine * right;
                    data[b] = fold[distance] * right + sine * left;
                }
            }
        }
    }

    private void fast(FastCosine cosine, int start, int tiles, float[] in, float[] out, int lines, boolean inverse) {
        int[] outputs = cosine.outputs;
        int length = outputs.length;
        int used = tiles * lines;
        int lanes = used > 4 ? -(-used & -Kernels.LANES) : used;
        if (rows.length < length * lanes) {
            rows = new float[length * lanes];
        }
        for (int lane = 0; lane < used; lane++) {
            int from = (start + lane / lines * length) * lines + lane % lines;
            for (int k = 0; k < length; k++) {
                int row = inverse ? outputs[k] : k;
                rows[(row ^ row >> 31) * lanes + lane] = in[from + k * lines] * (row >> 31 | 1);
            }
        }
        kernels.reflect(rows, lanes, cosine.steps, inverse);
        for (int lane = 0; lane < used; lane++) {
            int to = lane % lines * extent + start + lane / lines * length;
            for (int k = 0; k < length; k++) {
                int row = inverse ? k : outputs[k];
                out[to + k] = rows[(row ^ row >> 31) * lanes + lane] * (row >> 31 | 1);
            }
        }
    }

    private void direct(float[] in, float[] out, int lines, boolean inverse) {
        int length = extent - last;
        double first = Math.sqrt(0.5);
        for (int line = 0; line < lines; line++) {
            int from = last * lines + line;
            for (int j = 0; j < length; j++) {
                int stride = inverse ? 2 * j + 1 : 2 * j;
                int phase = inverse ? 0 : j;
                double sum = in[from] * (double) period[phase] * (inverse ? first : 1);
                for (int i = 1; i < length; i++) {
                    phase += phase + stride < period.length ? stride : stride - period.length;
                    sum += in[from + i * lines] * (double) period[phase];
                }
                out[line * extent + last + j] = (float) (!inverse && j == 0 ? sum * first : sum);
            }
        }
    }
}
