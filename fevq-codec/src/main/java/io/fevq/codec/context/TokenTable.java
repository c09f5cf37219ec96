package io.fevq.codec.context;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The frequencies of the magnitudes of a Student's t distribution. The built-in family has {@link #SHAPES} tails at each quarter octave of deviation. Immutable.
 */
final class TokenTable {
    /** Tokens from this one up are all escapes, and count as one. */
    static final int TOKENS = 40;

    /** Scales are standard deviations, in quarter octaves from one. */
    static final int LEAST_SCALE = -18;

    static final int MOST_SCALE = 13;

    /** The density of a shape is {@code (1 + x * x / SPREADS) ^ -POWERS}, from nearly Gaussian to very heavy. */
    private static final int[] POWERS = {32, 8, 4, 3, 2};

    private static final double[] SPREADS = {61, 13, 5, 3, 1.5};

    static final int SHAPES = POWERS.length;

    /** The points at which a token's cell is sampled. */
    private static final int POINTS = 8;

    /** Where the cell of zero ends in odd states: a little past half way to the next level, since the search favours it. */
    private static final double ZERO_CELL = 0.28125;

    /** What a token stands for. */
    enum Kind {
        /** The magnitude of a whole number, with a sign unless it is zero. */
        WHOLE,
        /** The same in the trellis's odd states, where token k above zero stands for k less a half. */
        HALVES,
        /** The high bits of a number or of its complement, whichever is not negative, always with a sign. */
        FOLDED
    }

    /** Filled on demand; a race only builds a table twice. */
    private static final @Nullable TokenTable[] BUILT =
            new TokenTable[Kind.values().length * SHAPES * (MOST_SCALE - LEAST_SCALE + 1)];

    /** The token that stands for itself and all above. */
    final int escape;

    /** By token: its first slot, above its frequency. */
    final int[] ranges;

    /** By slot. */
    final byte[] tokens = new byte[RansEncoder.TOTAL];

    /** By token up to {@link #TOKENS}: its bits, with those of its sign and its escape. */
    final float[] costs = new float[TOKENS + 1];

    private TokenTable(Kind kind, int shape, int scale) {
        double[] weights = weights(kind, shape, StrictMath.pow(2, scale / 4.0));
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        int last = 2;
        while (last < TOKENS && weights[last] * RansEncoder.TOTAL >= sum) {
            last++;
        }
        escape = last;
        for (int token = last + 1; token < weights.length; token++) {
            weights[last] += weights[token];
        }
        int[] counts = new int[last + 1];
        int missing = RansEncoder.TOTAL;
        int largest = 0;
        for (int token = 0; token <= last; token++) {
            counts[token] = Math.max(1, (int) Math.rint(weights[token] * RansEncoder.TOTAL / sum));
            missing -= counts[token];
            largest = counts[token] > counts[largest] ? token : largest;
        }
        counts[largest] += missing;
        ranges = new int[last + 1];
        for (int token = 0, start = 0; token <= last; start += counts[token++]) {
            ranges[token] = start << RansEncoder.WORD_BITS | counts[token];
            Arrays.fill(tokens, start, start + counts[token], (byte) token);
        }
        for (int token = 0; token <= TOKENS; token++) {
            int extra = (token > 0 || kind == Kind.FOLDED ? 1 : 0)
                    + (token >= last ? BitWriter.unsignedLength(token - last) : 0);
            costs[token] = (float) (RansEncoder.TOTAL_BITS - Log2.of(counts[Math.min(token, last)]) + extra);
        }
    }

    static TokenTable of(Kind kind, int shape, int scale) {
        int index = ((scale - LEAST_SCALE) * SHAPES + shape) * 3 + kind.ordinal();
        TokenTable table = BUILT[index];
        if (table == null) {
            table = new TokenTable(kind, shape, scale);
            BUILT[index] = table;
        }
        return table;
    }

    private static double[] weights(Kind kind, int shape, double deviation) {
        double[] weights = new double[2 * TOKENS];
        for (int token = 0; token < weights.length; token++) {
            double from = edge(kind, token);
            double width = edge(kind, token + 1) - from;
            for (int point = 0; point < POINTS; point++) {
                double x = (from + width * (point + 0.5) / POINTS) / deviation;
                double base = 1 + x * x / SPREADS[shape];
                double weight = width;
                for (int i = 0; i < POWERS[shape]; i++) {
                    weight /= base;
                }
                weights[token] += weight;
            }
        }
        return weights;
    }

    /** Where a token's cell starts. */
    private static double edge(Kind kind, int token) {
        return switch (kind) {
            case WHOLE -> Math.max(0, token - 0.5);
            case HALVES -> token == 1 ? ZERO_CELL : Math.max(0, token - 1);
            case FOLDED -> token;
        };
    }
}
