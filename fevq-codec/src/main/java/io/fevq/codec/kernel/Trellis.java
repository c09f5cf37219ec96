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
    static final int CHUNK = 8;

    /** The parity-check polynomials h0 and h1 for 4, 8, ... 256 states. */
    private static final int[][] POLYNOMIALS = {
        {05, 02}, {013, 04}, {023, 04}, {045, 010}, {0103, 024}, {0235, 0126}, {0515, 0362}
    };

    final int states;
    final int h0;
    final int h1;

    /** All ones when mirrored, else zero. */
    final int mirror;

    /** The code is linear, so going back a whole chunk is one look-up for the state and one for the choices. */
    private final int[] backByState;

    private final int[] backByChoices = new int[1 << CHUNK];

    /** A trellis of 2^memory states; memory is 0, or 2 to 8. */
    public Trellis(int memory, boolean mirrored) {
        states = 1 << memory;
        h0 = memory == 0 ? 0 : POLYNOMIALS[memory - 2][0];
        h1 = memory == 0 ? 0 : POLYNOMIALS[memory - 2][1];
        mirror = mirrored ? -1 : 0;
        backByState = new int[states];
        for (int state = 0; state < states; state++) {
            backByState[state] = back(state, 0, CHUNK);
        }
        for (int choices = 0; choices < backByChoices.length; choices++) {
            backByChoices[choices] = back(0, choices, CHUNK);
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

    int next(int state, int branch) {
        return (state ^ (h0 & -(state & 1)) ^ (h1 & -branch)) >> 1;
    }

    /** {@link #back} for a whole chunk. */
    int backChunk(int state, int choices) {
        return backByState[state] ^ backByChoices[choices];
    }

    /** Goes back some steps, given the branch taken at each, the first in the lowest bit. Returns a byte each of those choices, of the parities of the states passed, and of the earliest state. */
    int back(int state, int choices, int steps) {
        int earlier = state;
        int parities = 0;
        for (int step = steps - 1; step >= 0; step--) {
            earlier <<= 1;
            earlier ^= (earlier >= states ? h0 : 0) ^ (h1 & -(choices >> step & 1));
            parities |= (earlier & 1) << step;
        }
        return earlier << 2 * CHUNK | parities << CHUNK | choices;
    }
}
