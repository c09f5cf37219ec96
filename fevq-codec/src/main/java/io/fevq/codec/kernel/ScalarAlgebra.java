package io.fevq.codec.kernel;

/** Matrix products and plane reflections in plain Java. */
final class ScalarAlgebra {
    private ScalarAlgebra() {}

    /** Goes by four columns, from the last, which may run over into rows that come later. */
    static void multiply(float[] left, int rowStride, int step, int rows, Matrix right, float[] out) {
        float[] values = right.values;
        int columns = right.columns;
        for (int column = (columns - 1) / 4 * 4; column >= 0; column -= 4) {
            int first = right.first(column, 4);
            int end = right.end(column, 4);
            for (int row = 0; row < rows; row++) {
                float s0 = 0;
                float s1 = 0;
                float s2 = 0;
                float s3 = 0;
                for (int k = first, a = row * rowStride + first * step, b = first * columns + column;
                        k < end;
                        k++, a += step, b += columns) {
                    float factor = left[a];
                    s0 += factor * values[b];
                    s1 += factor * values[b + 1];
                    s2 += factor * values[b + 2];
                    s3 += factor * values[b + 3];
                }
                int at = row * columns + column;
                out[at] = s0;
                out[at + 1] = s1;
                out[at + 2] = s2;
                out[at + 3] = s3;
            }
        }
    }

    static void reflect(float[] data, int lanes, Reflections steps, boolean backwards) {
        for (int i = 0; i < steps.count; i++) {
            int step = 2 * (backwards ? steps.count - 1 - i : i);
            float cosine = steps.factors[step];
            float sine = steps.factors[step + 1];
            for (int lane = 0, a = steps.rows[step] * lanes, b = steps.rows[step + 1] * lanes;
                    lane < lanes;
                    lane++, a++, b++) {
                float x = data[a];
                float y = data[b];
                data[a] = x * cosine + y * sine;
                data[b] = x * sine - y * cosine;
            }
        }
    }
}
