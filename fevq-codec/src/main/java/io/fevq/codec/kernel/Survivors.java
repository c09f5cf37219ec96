package io.fevq.codec.kernel;

import java.util.Arrays;

/** The Viterbi search's memory: every state's path metric at the end of each chunk of steps. Grows once, then is reused. */
public final class Survivors {
    /** Keeps paths that do not start in state 0 from ever winning. */
    static final int UNREACHED = 1 << 29;

    static final int CHOICES = (1 << Trellis.CHUNK) - 1;

    /** By chunk, then state, then lane. A metric's low bits hold its path's branch choices in that chunk. */
    int[] metrics = new int[0];

    /** The winning path by chunk, then lane: its choices, below the parities of its states. */
    int[] paths = new int[0];

    /** How many chunks are done. */
    int chunks;

    int[] current = new int[0];
    int[] next = new int[0];

    /** By step, then parity: the metric of the straight branch, and how much more the crossed one has. Then by lane. */
    final int[] branches = new int[4 * Trellis.CHUNK * Kernels.LANES];

    private final int[] states = new int[Kernels.LANES];

    /** Makes room, and starts {@link #current} in state 0. */
    void start(Trellis trellis, int steps, int lanes) {
        int needed = (steps + Trellis.CHUNK - 1) / Trellis.CHUNK;
        int row = trellis.states * lanes;
        if (metrics.length < needed * row) {
            metrics = new int[2 * needed * row];
        }
        if (paths.length < needed * lanes) {
            paths = new int[2 * needed * lanes];
        }
        if (current.length < row) {
            current = new int[row];
            next = new int[row];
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

    /** Fills {@link #paths} from the best final state of each lane backwards. */
    void traceBack(Trellis trellis, int steps, int lanes) {
        int last = (steps - 1) / Trellis.CHUNK;
        int row = trellis.states * lanes;
        for (int lane = 0; lane < lanes; lane++) {
            int at = last * row + lane;
            int best = 0;
            for (int state = 1; state < trellis.states; state++) {
                best = metrics[at + state * lanes] < metrics[at + best * lanes] ? state : best;
            }
            long path = trellis.back(best, metrics[at + best * lanes] & CHOICES, steps - last * Trellis.CHUNK);
            paths[last * lanes + lane] = (int) path;
            states[lane] = (int) (path >> Integer.SIZE);
        }
        for (int chunk = last - 1; chunk >= 0; chunk--) {
            for (int lane = 0; lane < lanes; lane++) {
                long path = trellis.backChunk(states[lane], metrics[chunk * row + states[lane] * lanes + lane]);
                paths[chunk * lanes + lane] = (int) path;
                states[lane] = (int) (path >> Integer.SIZE);
            }
        }
    }
}
