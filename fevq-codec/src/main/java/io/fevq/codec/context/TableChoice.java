package io.fevq.codec.context;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;

/**
 * Which table codes the numbers of each <em>context</em>. A context is twice the quarter octave of the magnitude expected from the neighbours, plus one in the trellis's odd states. A block says, for each octave that it uses, which scale and shape came true. Reused.
 */
final class TableChoice {
    static final int OCTAVES = 60;
    static final int PER_OCTAVE = 8;
    static final int CONTEXTS = OCTAVES * PER_OCTAVE;

    /** The last octave whose tokens are whole magnitudes, of 2 to 4 on average. Each later one sends one more low bit raw. */
    private static final int LAST_WHOLE = 8;

    private static final int BINS = TokenTable.TOKENS + 1;

    /** The moves of the climb. The last two change the slope, and keep the middle of the octave about where it was. */
    private static final int[] SCALE_MOVES = {1, -1, 0, 0, -1, 1, 1, 2};

    private static final int[] SHAPE_MOVES = {0, 0, 1, -1, 1, -1, 0, 0};

    private static final int SLOPE_MOVES = 6;

    final TokenTable[] tables = new TokenTable[CONTEXTS];

    /** By context, then token. */
    final int[] counts = new int[CONTEXTS * BINS];

    private final int[] lengths = new int[CONTEXTS];
    private final int[] scales = new int[OCTAVES];
    private final int[] shapes = new int[OCTAVES];

    /** One if the scale rises with each quarter of the octave, and else zero. */
    private final int[] slopes = new int[OCTAVES];

    private final boolean[] used = new boolean[OCTAVES];
    private int octaves;

    /** How many low bits of a number are raw. */
    static int shift(int context) {
        return Math.max(0, (context >> 3) - LAST_WHOLE);
    }

    static int bin(int context, long token) {
        return context * BINS + (int) Math.min(token, TokenTable.TOKENS);
    }

    /** Forgets the counts. */
    void clear() {
        Arrays.fill(counts, 0, octaves * PER_OCTAVE * BINS, 0);
    }

    /** Picks tables for the counts, whose contexts are at most the given one, and returns the bits of tokens, signs, low bits and the choice itself. */
    double choose(int lastContext) {
        octaves = lastContext / PER_OCTAVE + 1;
        double bits = BitWriter.unsignedLength(octaves - 1) + octaves;
        for (int octave = 0, before = -1; octave < octaves; octave++) {
            int total = measure(octave);
            used[octave] = total > 0;
            if (used[octave]) {
                bits += climb(octave, before) + (double) total * shift(octave * PER_OCTAVE);
                before = octave;
            } else {
                scales[octave] = expectedScale(octave, before);
                shapes[octave] = TokenTable.SHAPES - 1;
            }
            install(octave);
        }
        return bits;
    }

    private int measure(int octave) {
        int total = 0;
        for (int context = octave * PER_OCTAVE; context < (octave + 1) * PER_OCTAVE; context++) {
            lengths[context] = 0;
            for (int token = 0; token < BINS; token++) {
                total += counts[context * BINS + token];
                lengths[context] = counts[context * BINS + token] > 0 ? token + 1 : lengths[context];
            }
        }
        return total;
    }

    /** Moves from the expected table to a neighbour while that saves bits, and returns the least. */
    private double climb(int octave, int before) {
        int scale = expectedScale(octave, before);
        int shape = before < 0 ? 1 : shapes[before];
        int slope = 1;
        // Far from the truth all tables cost the same, so the climb may have to start from the tokens' mean.
        int likely = likelyScale(octave);
        scale = cost(octave, before, likely, shape, slope) < cost(octave, before, scale, shape, slope) ? likely : scale;
        double least = cost(octave, before, scale, shape, slope);
        for (int move = 0, failures = 0; failures < SCALE_MOVES.length; ) {
            int otherScale = scale + SCALE_MOVES[move] * (move >= SLOPE_MOVES ? 2 * slope - 1 : 1);
            int otherShape = shape + SHAPE_MOVES[move];
            int otherSlope = move >= SLOPE_MOVES ? 1 - slope : slope;
            boolean exists = otherShape >= 0
                    && otherShape < TokenTable.SHAPES
                    && otherScale >= TokenTable.LEAST_SCALE
                    && otherScale <= TokenTable.MOST_SCALE;
            double bits = exists ? cost(octave, before, otherScale, otherShape, otherSlope) : least;
            if (bits < least) {
                least = bits;
                scale = otherScale;
                shape = otherShape;
                slope = otherSlope;
                failures = 0;
            } else {
                failures++;
                move = (move + 1) % SCALE_MOVES.length;
            }
        }
        scales[octave] = scale;
        shapes[octave] = shape;
        slopes[octave] = slope;
        return least;
    }

    private int likelyScale(int octave) {
        double sum = 0.5;
        double count = 1;
        for (int context = octave * PER_OCTAVE; context < (octave + 1) * PER_OCTAVE; context++) {
            for (int token = 0; token < lengths[context]; token++) {
                sum += (double) token * counts[context * BINS + token];
                count += counts[context * BINS + token];
            }
        }
        double mean = sum / count;
        return (int) Math.min(
                Math.max(mean < 0.5 ? 1.5 * Log2.of(mean) - 3 : 4 * Log2.of(mean), TokenTable.LEAST_SCALE),
                TokenTable.MOST_SCALE);
    }

    private double cost(int octave, int before, int scale, int shape, int slope) {
        double bits = 1
                + BitWriter.signedLength(scale - expectedScale(octave, before))
                + BitWriter.signedLength(shape - (before < 0 ? 1 : shapes[before]));
        for (int context = octave * PER_OCTAVE; context < (octave + 1) * PER_OCTAVE; context++) {
            if (lengths[context] > 0) {
                float[] costs = table(context, scale, shape, slope).costs;
                for (int token = 0; token < lengths[context]; token++) {
                    bits += counts[context * BINS + token] * (double) costs[token];
                }
            }
        }
        return bits;
    }

    /** The scale that an octave's is sent against, given the last octave in use before it. */
    private int expectedScale(int octave, int before) {
        int rise = Math.min(octave, LAST_WHOLE) - Math.min(Math.max(before, 0), LAST_WHOLE);
        return Math.min((before < 0 ? TokenTable.LEAST_SCALE : scales[before]) + 3 * rise, TokenTable.MOST_SCALE);
    }

    private static TokenTable table(int context, int scale, int shape, int slope) {
        TokenTable.Kind kind = shift(context) > 0
                ? TokenTable.Kind.FOLDED
                : context % 2 == 0 ? TokenTable.Kind.WHOLE : TokenTable.Kind.HALVES;
        return TokenTable.of(kind, shape, Math.min(scale + slope * (context % PER_OCTAVE / 2), TokenTable.MOST_SCALE));
    }

    private void install(int octave) {
        for (int context = octave * PER_OCTAVE; context < (octave + 1) * PER_OCTAVE; context++) {
            tables[context] = table(context, scales[octave], shapes[octave], slopes[octave]);
        }
    }

    void write(BitWriter out) {
        out.unsigned(octaves - 1);
        for (int octave = 0, before = -1; octave < octaves; octave++) {
            out.flag(used[octave]);
            if (used[octave]) {
                out.signed(scales[octave] - expectedScale(octave, before));
                out.signed(shapes[octave] - (before < 0 ? 1 : shapes[before]));
                out.write(slopes[octave], 1);
                before = octave;
            }
        }
    }

    /** Reads a choice. Contexts that it leaves out get no table. */
    void read(BitReader in) {
        Arrays.fill(tables, null);
        int count = 1 + in.unsigned(0, OCTAVES - 1, "the number of tables");
        for (int octave = 0, before = -1; octave < count; octave++) {
            if (in.flag()) {
                scales[octave] = BitReader.within(
                        expectedScale(octave, before) + in.signed(0),
                        TokenTable.LEAST_SCALE,
                        TokenTable.MOST_SCALE,
                        "a table's scale");
                shapes[octave] = BitReader.within(
                        (before < 0 ? 1 : shapes[before]) + in.signed(0), 0, TokenTable.SHAPES - 1, "a table's shape");
                slopes[octave] = (int) in.read(1);
                install(octave);
                before = octave;
            }
        }
    }
}
