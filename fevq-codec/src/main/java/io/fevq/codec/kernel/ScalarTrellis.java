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
        for (int done = 0; done < steps; done += Trellis.CHUNK) {
            int count = Math.min(Trellis.CHUNK, steps - done);
            if (trellis.states == 8) {
                eightStates(targets, from + done * stride, stride, count, survivors.current);
            }
            for (int step = 0; trellis.states != 8 && step < count; step++) {
                advance(trellis, targets[from + (done + step) * stride], 1 << step, survivors.current, survivors.next);
                survivors.swap();
            }
            int[] current = survivors.current;
            int saved = survivors.chunks++ * trellis.states;
            int base = current[0] & ~Survivors.CHOICES;
            for (int state = 0; state < trellis.states; state++) {
                survivors.metrics[saved + state] = current[state];
                current[state] = (current[state] & ~Survivors.CHOICES) - base;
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

    /** {@link #advance} written out for the default trellis, so that its metrics stay in registers. */
    private static void eightStates(int[] targets, int from, int stride, int steps, int[] metrics) {
        int m0 = metrics[0];
        int m1 = metrics[1];
        int m2 = metrics[2];
        int m3 = metrics[3];
        int m4 = metrics[4];
        int m5 = metrics[5];
        int m6 = metrics[6];
        int m7 = metrics[7];
        for (int step = 0; step < steps; step++) {
            int target = targets[from + step * stride];
            int distance = Math.abs((target + 320 & 511) - 256);
            int straight = distance * distance << 8;
            int crossed = (1 << 24) + (1 << step) - (distance << 17);
            int n0 = straight + Math.min(m0, m4 + crossed);
            int n1 = straight + Math.min(m2, m6 + crossed);
            int n2 = straight + Math.min(m4, m0 + crossed);
            int n3 = straight + Math.min(m6, m2 + crossed);
            distance = Math.abs((target + 192 & 511) - 256);
            straight = distance * distance << 8;
            crossed = (1 << 24) + (1 << step) - (distance << 17);
            m4 = straight + Math.min(m3, m7 + crossed);
            m6 = straight + Math.min(m7, m3 + crossed);
            m7 = straight + Math.min(m5, m1 + crossed);
            m5 = straight + Math.min(m1, m5 + crossed);
            m0 = n0;
            m1 = n1;
            m2 = n2;
            m3 = n3;
        }
        metrics[0] = m0;
        metrics[1] = m1;
        metrics[2] = m2;
        metrics[3] = m3;
        metrics[4] = m4;
        metrics[5] = m5;
        metrics[6] = m6;
        metrics[7] = m7;
    }

    private static void butterflies(Trellis trellis, int parity, int straight, int crossed, int[] current, int[] next) {
        int feedback = trellis.h0 & -parity;
        int h1 = trellis.h1;
        for (int state = parity; state < trellis.states; state += 2) {
            next[(state ^ feedback) >> 1] = Math.min(current[state] + straight, current[state ^ h1] + crossed);
        }
    }

    /** Writes the level of each symbol, plus one half. */
    public static void walk(Trellis trellis, int[] symbols, int[] levels, int from, int stride, int steps) {
        int state = 0;
        for (int step = 0, at = from; step < steps; step++, at += stride) {
            int symbol = symbols[at];
            int flip = (state & 1) - 1 & trellis.mirror;
            levels[at] = 2 * ((symbol ^ flip) - flip) + (state & 1);
            state = trellis.next(state, symbol & 1);
        }
    }
}
