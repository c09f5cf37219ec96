package io.fevq.codec.minimal.adaptive;

import java.util.Arrays;

/** The frequencies of a number code's tokens in one context. */
final class TokenTable {
    /** How the cells of the tokens are cut. */
    enum Cells {
        RAW,
        ODD,
        EVEN;

        double edge(int k) {
            return switch (this) {
                case RAW -> k;
                case ODD -> k == 1 ? 9 / 32.0 : Math.max(0, k - 1);
                case EVEN -> Math.max(0, k - 0.5);
            };
        }
    }

    record Key(int shape, int scale, Cells cells) {}

    private static final int[] P = {32, 8, 4, 3, 2};
    private static final double[] A = {61, 13, 5, 3, 1.5};

    private final int[] frequencies;

    TokenTable(Key key) {
        double[] weights = new double[80];
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            weights[k] = weight(key, k);
            sum += weights[k];
        }
        int escape = 2;
        while (escape < 40 && weights[escape] * 4096 >= sum) {
            escape++;
        }
        for (int k = escape + 1; k < weights.length; k++) {
            weights[escape] += weights[k];
        }
        frequencies = new int[escape + 1];
        int largest = 0;
        for (int k = 0; k <= escape; k++) {
            frequencies[k] = (int) Math.max(1, Math.rint(weights[k] * 4096 / sum));
            largest = frequencies[k] > frequencies[largest] ? k : largest;
        }
        int lacking = 4096 - Arrays.stream(frequencies).sum();
        frequencies[largest] += lacking;
    }

    int escape() {
        return frequencies.length - 1;
    }

    int read(RangeCode code) {
        int token = 0;
        int start = 0;
        while (start + frequencies[token] <= code.slot()) {
            start += frequencies[token++];
        }
        code.take(start, frequencies[token]);
        return token;
    }

    private static double weight(Key key, int k) {
        double width = key.cells.edge(k + 1) - key.cells.edge(k);
        double spread = StrictMath.pow(2, key.scale / 4.0);
        double weight = 0;
        for (int p = 0; p < 8; p++) {
            double x = (key.cells.edge(k) + width * (p + 0.5) / 8) / spread;
            double term = width;
            for (int i = 0; i < P[key.shape]; i++) {
                term /= 1 + x * x / A[key.shape];
            }
            weight += term;
        }
        return weight;
    }
}
