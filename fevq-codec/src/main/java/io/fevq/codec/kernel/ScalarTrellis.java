package io.fevq.codec.kernel;

/** The trellis search and walk along one sequence, whose members lie {@code stride} apart. */
public final class ScalarTrellis {
    private ScalarTrellis() {}

    /**
     * Viterbi's algorithm in integers. A branch's choice bit is added into the low bits of its metric, so that one
     * {@code min} both selects the survivor and remembers its path.
     */
    public static void search(
            Trellis trellis, int[] targets, int[] symbols, int from, int stride, int steps, Survivors survivors) {
        survivors.start(trellis, steps, 1);
        for (int step = 0; step < steps; step++) {
            int bit = step % Trellis.CHUNK;
            advance(trellis, targets[from + step * stride], 1 << bit, survivors.current, survivors.next);
            survivors.swap();
            if (bit == Trellis.CHUNK - 1 || step == steps - 1) {
                int[] current = survivors.current;
                System.arraycopy(current, 0, survivors.metrics, step / Trellis.CHUNK * trellis.states, trellis.states);
                int base = current[0] & ~Survivors.CHOICES;
                for (int state = 0; state < trellis.states; state++) {
                    current[state] = (current[state] & ~Survivors.CHOICES) - base;
                }
            }
        }
        survivors.traceBack(trellis, steps, 1);
        int state = 0;
        for (int step = 0; step < steps; step++) {
            int at = from + step * stride;
            int branch = survivors.choices[step / Trellis.CHUNK] >> step % Trellis.CHUNK & 1;
            int subset = (state & 1) + 2 * branch;
            int half = (targets[at] + 320 - 128 * subset >> 9 << 1) + branch;
            int flip = (state & 1) - 1 & trellis.mirror;
            symbols[at] = (half ^ flip) - flip;
            state = trellis.next(state, branch);
        }
    }

    private static void advance(Trellis trellis, int target, int choice, int[] current, int[] next) {
        // The distances to the nearest levels of subsets 0 and 1; those of 2 and 3 lie two steps, 256 units, away.
        int even = Math.abs((target + 320 & 511) - 256);
        int odd = Math.abs((target + 192 & 511) - 256);
        butterflies(trellis, 0, even * even << 8, ((256 - even) * (256 - even) << 8) + choice, current, next);
        butterflies(trellis, 1, odd * odd << 8, ((256 - odd) * (256 - odd) << 8) + choice, current, next);
    }

    private static void butterflies(Trellis trellis, int parity, int straight, int crossed, int[] current, int[] next) {
        int feedback = trellis.h0 & -parity;
        int h1 = trellis.h1;
        for (int state = parity; state < trellis.states; state += 2) {
            next[(state ^ feedback) >> 1] = Math.min(current[state] + straight, current[state ^ h1] + crossed);
        }
    }

    /** Writes the level of each symbol. */
    public static void walk(Trellis trellis, int[] symbols, float[] levels, int from, int stride, int steps) {
        int state = 0;
        for (int step = 0, at = from; step < steps; step++, at += stride) {
            int symbol = symbols[at];
            int flip = (state & 1) - 1 & trellis.mirror;
            levels[at] = (float) (2 * ((symbol ^ flip) - flip) + (state & 1)) - 0.5f;
            state = trellis.next(state, symbol & 1);
        }
    }
}
