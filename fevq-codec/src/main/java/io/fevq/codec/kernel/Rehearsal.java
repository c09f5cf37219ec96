package io.fevq.codec.kernel;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Calls the encoder's usual kernels on a few values each. Where kernels are compiled after their first calls, as under the launcher's flags, a whole block would instead run
 * boxed, and get each kernel compiled twice: once to leave its loop, and once for the next call.
 */
public final class Rehearsal {
    /** The launcher asks for it, since under Java's usual thresholds so few calls change nothing. */
    private static final AtomicBoolean DUE = new AtomicBoolean(Boolean.getBoolean("fevq.rehearse"));

    /** A smaller job does not win back the compiling of kernels that it may not need. */
    private static final long LEAST_VALUES = 1 << 25;

    /** A few more than the launcher's threshold for the optimizing compiler. */
    private static final int CALLS = 12;

    /** Some whole vectors and a remainder. */
    private static final int COUNT = 67;

    private Rehearsal() {}

    /** Starts once, before the first large job. */
    public static void before(long values) {
        if (values >= LEAST_VALUES && DUE.getAndSet(false) && !(KernelChoice.best() instanceof ScalarKernels)) {
            start(KernelChoice.best());
        }
    }

    /** Returns the thread that makes most of the calls. */
    static Thread start(Kernels kernels) {
        float[] in = new float[Kernels.TILE];
        float[] out = new float[Kernels.TILE];
        int[] targets = new int[Kernels.TILE];
        int[] symbols = new int[Kernels.TILE];
        long[] pairs = new long[COUNT];
        int[] moves = new int[COUNT / Kernels.LANES];
        for (int i = 0; i < in.length; i++) {
            in[i] = (i * 37 & 63) - 31;
        }
        Trellis trellis = new Trellis(3, true);
        Survivors survivors = new Survivors();
        int steps = Trellis.CHUNK + 1;
        // The first pass over an array needs this one at once.
        repeat(() -> kernels.survey(in, COUNT, symbols));
        List<Runnable> calls = List.of(
                () -> kernels.dot(in, in, 0, COUNT),
                () -> kernels.affine(in, 0, out, 0, COUNT, 1, 0),
                () -> kernels.peak(in, 0, COUNT),
                () -> kernels.move(in, moves, out, in),
                () -> kernels.fix(in, 0, targets, 0, COUNT, 1),
                () -> kernels.search(trellis, targets, symbols, 0, steps, survivors),
                () -> kernels.pairTokens(targets, 0, symbols, 0, COUNT),
                () -> kernels.pair(targets, 4, COUNT - 1, pairs),
                () -> kernels.walk(trellis, symbols, 0, steps),
                () -> kernels.widen(targets, 0, out, 0, COUNT, 0, 1),
                () -> kernels.clamp(out, COUNT, 0, 1),
                () -> kernels.multiplyAdd(in, 1, in, out, COUNT));
        Thread thread = new Thread(() -> calls.forEach(Rehearsal::repeat), "fevq-rehearsal");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void repeat(Runnable call) {
        for (int i = 0; i < CALLS; i++) {
            call.run();
        }
    }
}
