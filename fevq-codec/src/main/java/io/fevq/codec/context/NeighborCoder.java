package io.fevq.codec.context;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Codes labels, masks and signs: symbols of a small alphabet that tend to repeat those near them. A symbol is a walk down a binary tree, and the odds of each turn are learned from the turns that its neighbours take there. For one thread.
 */
public final class NeighborCoder {
    public static final int MAX_SYMBOLS = 1024;

    private static final int NEIGHBORS = 6;

    /** Each neighbour has left the symbol's path, or turns one way or the other. */
    private static final int PATTERNS = 729;

    /** Turns deeper than this share their odds. */
    private static final int DEPTHS = 4;

    private static final int NODES = PATTERNS * DEPTHS;
    private static final int AS_ALL_NEIGHBORS = NODES + MAX_SYMBOLS;

    /** Odds are the chance of a one, in so many bits, above a count of the turns seen. */
    private static final int CHANCE_BITS = 22;

    private static final int COUNT_BITS = 8;

    /** What a turn weighs after so many, in 65,536ths: the estimator of Krichevsky and Trofimov, until the count is full. */
    private static final int[] RATES =
            IntStream.range(0, 1 << COUNT_BITS).map(seen -> 65536 / (seen + 2)).toArray();

    private final int[] odds = new int[AS_ALL_NEIGHBORS + 1];
    private final int[] near = new int[NEIGHBORS];
    private final int[] lags = new int[NEIGHBORS];
    private final RansEncoder encoder = new RansEncoder();
    private final RansDecoder decoder = new RansDecoder();
    private boolean decoding;
    private boolean blind;

    /** Sets the shape. Rows of under three symbols count as one long row; without a width, neighbours are ignored. */
    public void shape(int width, int plane) {
        blind = width == 0;
        for (int i = 0; i < NEIGHBORS; i++) {
            lags[i] = i + 1;
        }
        if (width > 2) {
            lags[2] = width - 1;
            lags[3] = width;
            lags[4] = width + 1;
            lags[5] = plane > 0 ? plane : 2 * width;
        }
    }

    /** Writes the symbols that are not skipped. Each of the others becomes the symbol before it. */
    public void encode(int[] symbols, int count, int alphabet, boolean @Nullable [] skip, BitWriter out) {
        decoding = false;
        pass(symbols, count, alphabet, skip);
        encoder.writeTo(out);
    }

    public void decode(int[] symbols, int count, int alphabet, boolean @Nullable [] skip, BitReader in) {
        decoding = true;
        decoder.open(in);
        pass(symbols, count, alphabet, skip);
        decoder.close();
    }

    private void pass(int[] symbols, int count, int alphabet, boolean @Nullable [] skip) {
        Arrays.fill(odds, 1 << CHANCE_BITS - 1 + COUNT_BITS);
        int depth = Integer.SIZE - Integer.numberOfLeadingZeros(alphabet - 1);
        for (int i = 0; i < count; i++) {
            if (skip != null && skip[i]) {
                symbols[i] = i == 0 ? 0 : symbols[i - 1];
                continue;
            }
            int differences = blind ? 1 : 0;
            for (int k = 0; !blind && k < NEIGHBORS; k++) {
                near[k] = i < lags[k] ? 0 : symbols[i - lags[k]];
                differences |= near[k] ^ near[0];
            }
            boolean repeats = differences == 0 && turn(AS_ALL_NEIGHBORS, symbols[i] == near[0] ? 1 : 0) == 1;
            symbols[i] = repeats ? near[0] : walk(symbols[i], depth, alphabet);
        }
    }

    private int walk(int symbol, int depth, int alphabet) {
        int path = 0;
        for (int level = 0; level < depth; level++) {
            int below = depth - 1 - level;
            int pattern = 0;
            for (int k = 0; !blind && k < NEIGHBORS; k++) {
                int way = near[k] >> below ^ 2 * path;
                pattern = 3 * pattern + (way + 1 & way - 2 >> 31);
            }
            int slot = pattern == 0 ? NODES + (1 << level) + path : Math.min(level, DEPTHS - 1) * PATTERNS + pattern;
            path = 2 * path + (2 * path + 1 << below >= alphabet ? 0 : turn(slot, symbol >> below & 1));
        }
        return path;
    }

    /** Writes a turn, or reads one in its place, and learns from it. */
    private int turn(int slot, int wanted) {
        int chance = odds[slot] >>> COUNT_BITS;
        int seen = odds[slot] & (1 << COUNT_BITS) - 1;
        int ones = Math.max(1, chance >>> CHANCE_BITS - RansEncoder.TOTAL_BITS);
        int bit = decoding ? decoder.slot() - ones >>> 31 : wanted;
        int start = ones & bit - 1;
        int frequency = ones + (RansEncoder.TOTAL - 2 * ones & bit - 1);
        if (decoding) {
            decoder.advance(decoder.slot() - start, frequency);
        } else {
            encoder.add(start, frequency);
        }
        chance += (int) ((long) ((-bit & (1 << CHANCE_BITS) - 1) - chance) * RATES[seen] >> 16);
        odds[slot] = chance << COUNT_BITS | Math.min(seen + 1, RATES.length - 1);
        return bit;
    }
}
