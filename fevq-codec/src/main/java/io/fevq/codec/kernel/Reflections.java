package io.fevq.codec.kernel;

import java.util.Arrays;

/** An orthogonal transform as steps that each replace two rows x and y by {@code x cos + y sin} and {@code x sin - y cos}. A step undoes itself, so the inverse is the same steps backwards. */
public final class Reflections {
    int[] rows = new int[64];
    float[] factors = new float[64];
    int count;

    public void add(int first, int second, double cosine, double sine) {
        if (2 * count == rows.length) {
            rows = Arrays.copyOf(rows, 4 * count);
            factors = Arrays.copyOf(factors, 4 * count);
        }
        rows[2 * count] = first;
        rows[2 * count + 1] = second;
        factors[2 * count] = (float) cosine;
        factors[2 * count + 1] = (float) sine;
        count++;
    }
}
