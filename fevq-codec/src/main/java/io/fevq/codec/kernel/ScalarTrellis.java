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
        for (int step = 0; step < steps; step++) {
            int at = from + step * stride;
            int path = survivors.paths[step / Trellis.CHUNK] >> step % Trellis.CHUNK;
            int branch = path & 1;
            int parity = path >> Trellis.CHUNK & 1;
            int half = (targets[at] + 320 - 128 * (parity + 2 * branch) >> 9 << 1) + branch;
            int flip = parity - 1 & trellis.mirror;
            symbols[at] = (half ^ flip) - flip;
        }
    }

    /**
     * How much more the crossed branch costs than the straight one, in the states of a parity. Their nearest levels lie d and 256 - d
     * units from the target, so the squares differ by 256 (256 - 2d). Metrics count in 256ths of a square, above the choices.
     */
    private static int crossing(int target, int parity) {
        return 128 - Math.abs((target + 320 - 128 * parity & 511) - 256) << Trellis.CHUNK + 1;
    }

    /** How much more the straight branch costs in odd states than in even ones, where it counts as zero. */
    private static int oddStraight(int evenCrossing, int oddCrossing) {
        return (64 << Trellis.CHUNK) + Math.min(evenCrossing, 0) - (oddCrossing >> 1);
    }

    private static void advance(Trellis trellis, int target, int choice, int[] current, int[] next) {
        int even = crossing(target, 0);
        int odd = crossing(target, 1);
        int straight = oddStraight(even, odd);
        if (trellis.states == 32) {
            thirtyTwoStates(even + choice, straight, odd + choice, current, next);
            return;
        }
        butterflies(trellis, 0, 0, even + choice, current, next);
        butterflies(trellis, 1, straight, straight + odd + choice, current, next);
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
            int even = crossing(target, 0);
            int odd = crossing(target, 1);
            int straight = oddStraight(even, odd);
            even += 1 << step;
            odd += 1 << step;
            int n0 = Math.min(m0, m4 + even);
            int n1 = Math.min(m2, m6 + even);
            int n2 = Math.min(m4, m0 + even);
            int n3 = Math.min(m6, m2 + even);
            m4 = straight + Math.min(m3, m7 + odd);
            m6 = straight + Math.min(m7, m3 + odd);
            m7 = straight + Math.min(m5, m1 + odd);
            m5 = straight + Math.min(m1, m5 + odd);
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

    /** The butterflies of the trellis that vectors use, written out so that every index is a constant. */
    private static void thirtyTwoStates(int even, int straight, int odd, int[] current, int[] next) {
        fourStates(22, even, straight, odd, current, next);
        fourStates(20, even, straight, odd, current, next);
        fourStates(18, even, straight, odd, current, next);
        fourStates(16, even, straight, odd, current, next);
        fourStates(6, even, straight, odd, current, next);
        fourStates(4, even, straight, odd, current, next);
        fourStates(2, even, straight, odd, current, next);
        fourStates(0, even, straight, odd, current, next);
    }

    /** An even state, the odd one after it, and their partners, under h0 = 045 and h1 = 010. */
    private static void fourStates(int state, int even, int straight, int odd, int[] current, int[] next) {
        int oddPartner = current[state + 9];
        int evenPartner = current[state + 8];
        int oddOwn = current[state + 1];
        int evenOwn = current[state];
        next[(state + 9 ^ 045) >> 1] = straight + Math.min(oddPartner, oddOwn + odd);
        next[(state + 1 ^ 045) >> 1] = straight + Math.min(oddOwn, oddPartner + odd);
        next[state + 8 >> 1] = Math.min(evenPartner, evenOwn + even);
        next[state >> 1] = Math.min(evenOwn, evenPartner + even);
    }

    private static void butterflies(Trellis trellis, int parity, int straight, int crossed, int[] current, int[] next) {
        int feedback = trellis.h0 & -parity;
        int h1 = trellis.h1;
        for (int state = parity; state < trellis.states; state += 2) {
            next[(state ^ feedback) >> 1] = Math.min(current[state] + straight, current[state ^ h1] + crossed);
        }
    }

    /** Replaces each symbol by its level, plus one half. */
    public static void walk(Trellis trellis, int[] symbols, int from, int stride, int steps) {
        int state = 0;
        for (int step = 0, at = from; step < steps; step++, at += stride) {
            int symbol = symbols[at];
            int flip = (state & 1) - 1 & trellis.mirror;
            symbols[at] = 2 * ((symbol ^ flip) - flip) + (state & 1);
            state = trellis.next(state, symbol & 1);
        }
    }
}
