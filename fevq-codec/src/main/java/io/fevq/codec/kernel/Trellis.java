package io.fevq.codec.kernel;

/**
 * An Ungerboeck code over the levels {@code q - 1/2}, q an integer. In state s, with {@code z = s & 1}, branch u
 * offers the levels with {@code q mod 4 = z + 2u}.
 *
 * <p>The levels of even states mirror those of odd ones, so one probability table serves both and the entropy coder
 * never needs to know the state. A symbol is {@code q >> 1}, negated in even states when the trellis is mirrored.
 * One state stands for the scalar quantiser.
 */
public final class Trellis {
    /** How many steps' branch choices ride in the low bits of a path metric before they are saved. */
    static final int CHUNK = 16;

    /** The parity-check polynomials h0 and h1 for 4, 8, ... 256 states. */
    private static final int[][] POLYNOMIALS = {
        {05, 02}, {013, 04}, {023, 04}, {045, 010}, {0103, 024}, {0235, 0126}, {0515, 0362}
    };

    final int states;
    final int h0;
    final int h1;

    /** All ones when mirrored, else zero. */
    final int mirror;

    /** The code is linear, so going back a whole chunk is one look-up for the state and one for each byte of choices. */
    private final long[] backByState;

    private final long[] backByEarlyChoices = new long[256];
    private final long[] backByLateChoices = new long[256];

    /** A trellis of 2^memory states; memory is 0, or 2 to 8. */
    public Trellis(int memory, boolean mirrored) {
        states = 1 << memory;
        h0 = memory == 0 ? 0 : POLYNOMIALS[memory - 2][0];
        h1 = memory == 0 ? 0 : POLYNOMIALS[memory - 2][1];
        mirror = mirrored ? -1 : 0;
        backByState = new long[states];
        for (int bit = 1; bit < 256; bit *= 2) {
            span(backByState, bit, back(bit % states, 0, CHUNK));
            span(backByEarlyChoices, bit, back(0, bit, CHUNK));
            span(backByLateChoices, bit, back(0, bit << 8, CHUNK));
        }
    }

    /** Extends a linear map, known below a bit, by the image of that bit. */
    private static void span(long[] images, int bit, long image) {
        for (int i = bit; i < Math.min(2 * bit, images.length); i++) {
            images[i] = images[i - bit] ^ image;
        }
    }

    public int memory() {
        return Integer.numberOfTrailingZeros(states);
    }

    public boolean isScalar() {
        return states == 1;
    }

    public boolean isMirrored() {
        return mirror != 0;
    }

    public int next(int state, int branch) {
        return (state ^ (h0 & -(state & 1)) ^ (h1 & -branch)) >> 1;
    }

    /** {@link #back} for a whole chunk. */
    long backChunk(int state, int choices) {
        return backByState[state] ^ backByEarlyChoices[choices & 255] ^ backByLateChoices[choices >> 8 & 255];
    }

    /** Goes back some steps, given the branch taken at each, the first in the lowest bit. Returns, from the lowest bit up, a chunk's worth of those choices and of the parities of the states passed, and the earliest state.
     */
    long back(int state, int choices, int steps) {
        int earlier = state;
        long parities = 0;
        for (int step = steps - 1; step >= 0; step--) {
            earlier <<= 1;
            earlier ^= (earlier >= states ? h0 : 0) ^ (h1 & -(choices >> step & 1));
            parities |= (earlier & 1L) << step;
        }
        return (long) earlier << 2 * CHUNK | parities << CHUNK | choices;
    }

    /** Takes one step along each of some separate walks, and replaces each symbol by its level, plus one half. */
    public void step(int[] states, int[] symbols, int count) {
        for (int i = 0; i < count; i++) {
            int state = states[i];
            int symbol = symbols[i];
            int flip = (state & 1) - 1 & mirror;
            symbols[i] = ((symbol ^ flip) - flip << 1) + (state & 1);
            states[i] = (state ^ h0 & 0 - (state & 1) ^ h1 & 0 - (symbol & 1)) >> 1;
        }
    }
}
