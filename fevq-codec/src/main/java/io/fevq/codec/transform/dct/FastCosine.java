package io.fevq.codec.transform.dct;

import io.fevq.codec.kernel.Reflections;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A cosine transform of a power-of-two length as plane reflections (Plonka and Tasche, 2005). Immutable once built. */
final class FastCosine {
    private static final double HALF = Math.sqrt(0.5);
    private static final Map<Integer, FastCosine> BUILT = new ConcurrentHashMap<>();

    final Reflections steps = new Reflections();

    /** The row in which each frequency ends up, complemented if the row holds its negative. */
    final int[] outputs;

    private FastCosine(int length, boolean fourth) {
        int[] rows = new int[length];
        Arrays.setAll(rows, row -> row);
        outputs = fourth ? fourth(rows) : second(rows);
    }

    static FastCosine of(int length, boolean fourth) {
        return BUILT.computeIfAbsent(fourth ? -length : length, key -> new FastCosine(length, fourth));
    }

    /** Reflects two rows that may be complemented, and returns the rows of the two results. */
    private int[] reflect(int x, int y, double cosine, double sine) {
        int first = x < 0 ? ~x : x;
        int second = y < 0 ? ~y : y;
        steps.add(first, second, x < 0 ? -cosine : cosine, y < 0 ? -sine : sine);
        return new int[] {first, x < 0 == y < 0 ? second : ~second};
    }

    private int[] second(int[] rows) {
        int half = rows.length / 2;
        if (half == 0) {
            return rows;
        }
        int[] sums = new int[half];
        int[] differences = new int[half];
        for (int k = 0; k < half; k++) {
            int[] pair = reflect(rows[k], rows[rows.length - 1 - k], HALF, HALF);
            sums[k] = pair[0];
            differences[k] = pair[1];
        }
        int[][] parts = {second(sums), fourth(differences)};
        int[] result = new int[rows.length];
        Arrays.setAll(result, k -> parts[k % 2][k / 2]);
        return result;
    }

    private int[] fourth(int[] rows) {
        int half = rows.length / 2;
        if (half == 0) {
            return rows;
        }
        int[] cosines = new int[half];
        int[] sines = new int[half];
        for (int k = 0; k < half; k++) {
            double angle = Math.PI * (2 * k + 1) / (4 * rows.length);
            int[] pair = reflect(rows[k], rows[rows.length - 1 - k], StrictMath.cos(angle), StrictMath.sin(angle));
            cosines[k] = pair[0];
            sines[k] = k % 2 == 0 ? ~pair[1] : pair[1];
        }
        cosines = second(cosines);
        sines = second(sines);
        int[] result = new int[rows.length];
        result[0] = cosines[0];
        result[rows.length - 1] = ~sines[0];
        for (int k = 1; k < half; k++) {
            int[] pair = reflect(cosines[k], sines[half - k], HALF, HALF);
            result[2 * k] = pair[0];
            result[2 * k - 1] = pair[1];
        }
        return result;
    }
}
