package io.fevq.codec.kernel;

import java.util.Arrays;

/** The Viterbi search's memory: every state's path metric at the end of each chunk of steps. Grows once, then is reused. */
public final class Survivors {
    /** Keeps paths that do not start in state 0 from ever winning. */
    static final int UNREACHED = 1 << 29;

    static final int CHOICES = (1 << Trellis.CHUNK) - 1;

    /** By chunk, then state, then lane. A metric's low bits hold its path's branch choices in that chunk. */
    int[] metrics = new int[0];

    /** The winning path by chunk, then lane, as {@link Trellis#back} gives it. */
    int[] choices = new int[0];

    /** How many chunks are saved. */
    int chunks;

    /** Room for two rows, since the smallest trellis alternates between them. */
    int[] current = new int[0];

    int[] next = new int[0];
    final int[] branches = new int[4 * Trellis.CHUNK * Kernels.LANES];

    /** Makes room, and starts {@link #current} in state 0. */
    void start(Trellis trellis, int steps, int lanes) {
        int needed = (steps + Trellis.CHUNK - 1) / Trellis.CHUNK;
        int row = trellis.states * lanes;
        if (metrics.length < needed * row) {
            metrics = new int[2 * needed * row];
        }
        if (choices.length < needed * lanes) {
            choices = new int[2 * needed * lanes];
        }
        if (current.length < 2 * row) {
            current = new int[2 * row];
            next = new int[2 * row];
        }
        chunks = 0;
        Arrays.fill(current, 0, lanes, 0);
        Arrays.fill(current, lanes, row, UNREACHED);
    }

    void swap() {
        int[] done = current;
        current = next;
        next = done;
    }

    /** Fills {@link #choices} from the best final state of each lane backwards. */
    void traceBack(Trellis trellis, int steps, int lanes) {
        int last = (steps - 1) / Trellis.CHUNK;
        int row = trellis.states * lanes;
        for (int lane = 0; lane < lanes; lane++) {
            int at = last * row + lane;
            int best = 0;
            for (int state = 1; state < trellis.states; state++) {
                best = metrics[at + state * lanes] < metrics[at + best * lanes] ? state : best;
            }
            int taken = metrics[at + best * lanes] & CHOICES;
            choices[last * lanes + lane] = trellis.back(best, taken, steps - last * Trellis.CHUNK);
        }
        for (int chunk = last - 1; chunk >= 0; chunk--) {
            for (int lane = 0; lane < lanes; lane++) {
                int end = choices[(chunk + 1) * lanes + lane] >> 2 * Trellis.CHUNK;
                choices[chunk * lanes + lane] =
                        trellis.backChunk(end, metrics[chunk * row + end * lanes + lane] & CHOICES);
            }
        }
    }
}
