package io.fevq.codec.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarTrellis} with one sequence in each vector lane, so that no step needs a shuffle.
 *
 * <p>JDK 17 starts to box vectors once a compilation holds some forty operations, inlined callees included, and it counts the body of a
 * do-while loop twice. So the search is cut into small stages, which are all called from one place that sees too many targets to inline any. It
 * also boxes less when a vector that is carried around a loop is an operation's argument rather than its receiver.
 */
final class VectorTrellis {
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final int LANES = Kernels.LANES;
    private static final int CHUNK = Trellis.CHUNK;

    private static final IntVector ONE = VectorKernels.ONE;

    /** Two steps, on the scale of the metrics. */
    private static final IntVector HALF_TURN = IntVector.broadcast(INTS, 256 << CHUNK);

    private interface Stage {
        void run(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors);
    }

    private static final Stage[] EIGHT_STATES = {
        VectorTrellis::branchMetrics, VectorTrellis::eightStates, VectorTrellis::save
    };
    private static final Stage[] ANY_STATES = {
        VectorTrellis::branchMetrics, VectorTrellis::anyStates, VectorTrellis::save
    };
    private static final Stage[] END = {VectorTrellis::follow};

    private static final Stage[] WALK = {VectorTrellis::levels};
    private static final Survivors UNUSED = new Survivors();

    private VectorTrellis() {}

    static void search(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        survivors.start(trellis, steps, WIDTH);
        byChunks(trellis.states == 8 ? EIGHT_STATES : ANY_STATES, trellis, targets, symbols, from, steps, survivors);
        survivors.traceBack(trellis, steps, WIDTH);
        byChunks(END, trellis, targets, symbols, from, steps, survivors);
    }

    private static void byChunks(
            Stage[] stages, Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        survivors.chunks = 0;
        for (int done = 0; done < steps; done += CHUNK) {
            run(stages, trellis, targets, symbols, from + done * LANES, Math.min(CHUNK, steps - done), survivors);
        }
    }

    private static void run(
            Stage[] stages, Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        for (Stage stage : stages) {
            stage.run(trellis, targets, symbols, from, steps, survivors);
        }
    }

    /** Fills {@link Survivors#branches} but for the straight metrics of even states, which stay zero. */
    private static void branchMetrics(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        int[] branches = survivors.branches;
        for (int step = 0; step < steps; step++) {
            IntVector choice = IntVector.broadcast(INTS, 1 << step);
            // At the top of an int the target wraps around every four steps by itself.
            IntVector target =
                    IntVector.fromArray(INTS, targets, from + step * LANES).lanewise(LSHL, 23);
            IntVector even = HALF_TURN.sub(target.add(64 << 23).abs().lanewise(LSHR, 22 - CHUNK));
            IntVector oddDistance = target.sub(64 << 23).abs().lanewise(LSHR, 23 - CHUNK);
            even.add(choice).intoArray(branches, (4 * step + 1) * WIDTH);
            even.min(0).add(oddDistance).sub(64 << CHUNK).intoArray(branches, (4 * step + 2) * WIDTH);
            HALF_TURN.sub(oddDistance).sub(oddDistance).add(choice).intoArray(branches, (4 * step + 3) * WIDTH);
        }
    }

    private static void anyStates(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        for (int half = 0; half < 2 * steps; half++) {
            butterflies(trellis, half & 1, survivors.branches, 2 * half * WIDTH, survivors.current, survivors.next);
            if ((half & 1) == 1) {
                survivors.swap();
            }
        }
    }

    private static void butterflies(Trellis trellis, int parity, int[] branches, int at, int[] current, int[] next) {
        IntVector straight = IntVector.fromArray(INTS, branches, at);
        IntVector crossed = IntVector.fromArray(INTS, branches, at + WIDTH).add(straight);
        int feedback = trellis.h0 & -parity;
        int h1 = trellis.h1;
        int partnerBit = Integer.lowestOneBit(h1);
        for (int pair = parity; pair < trellis.states / 2; pair += 2) {
            int state = pair + (pair & -partnerBit);
            IntVector a = IntVector.fromArray(INTS, current, state * WIDTH);
            IntVector b = IntVector.fromArray(INTS, current, (state ^ h1) * WIDTH);
            a.add(straight).min(b.add(crossed)).intoArray(next, ((state ^ feedback) >> 1) * WIDTH);
            b.add(straight).min(a.add(crossed)).intoArray(next, ((state ^ feedback ^ h1) >> 1) * WIDTH);
        }
    }

    /** The default trellis, whose metrics stay in registers. */
    private static void eightStates(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        int[] branches = survivors.branches;
        int[] metrics = survivors.current;
        IntVector m0 = IntVector.fromArray(INTS, metrics, 0);
        IntVector m1 = IntVector.fromArray(INTS, metrics, WIDTH);
        IntVector m2 = IntVector.fromArray(INTS, metrics, 2 * WIDTH);
        IntVector m3 = IntVector.fromArray(INTS, metrics, 3 * WIDTH);
        IntVector m4 = IntVector.fromArray(INTS, metrics, 4 * WIDTH);
        IntVector m5 = IntVector.fromArray(INTS, metrics, 5 * WIDTH);
        IntVector m6 = IntVector.fromArray(INTS, metrics, 6 * WIDTH);
        IntVector m7 = IntVector.fromArray(INTS, metrics, 7 * WIDTH);
        for (int at = 0; at < 4 * WIDTH * steps; at += 4 * WIDTH) {
            IntVector odd = IntVector.fromArray(INTS, branches, at + 3 * WIDTH);
            IntVector even = IntVector.fromArray(INTS, branches, at + WIDTH);
            IntVector straight = IntVector.fromArray(INTS, branches, at + 2 * WIDTH);
            IntVector n0 = even.add(m4).min(m0);
            IntVector n1 = even.add(m6).min(m2);
            IntVector n2 = even.add(m0).min(m4);
            IntVector n3 = even.add(m2).min(m6);
            m4 = odd.add(m7).min(m3).add(straight);
            m6 = odd.add(m3).min(m7).add(straight);
            m7 = odd.add(m1).min(m5).add(straight);
            m5 = odd.add(m5).min(m1).add(straight);
            m0 = n0;
            m1 = n1;
            m2 = n2;
            m3 = n3;
        }
        m0.intoArray(metrics, 0);
        m1.intoArray(metrics, WIDTH);
        m2.intoArray(metrics, 2 * WIDTH);
        m3.intoArray(metrics, 3 * WIDTH);
        m4.intoArray(metrics, 4 * WIDTH);
        m5.intoArray(metrics, 5 * WIDTH);
        m6.intoArray(metrics, 6 * WIDTH);
        m7.intoArray(metrics, 7 * WIDTH);
    }

    /** Saves a chunk's metrics, then clears their choice bits and keeps them small. */
    private static void save(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        int[] current = survivors.current;
        int[] saved = survivors.metrics;
        int row = trellis.states * WIDTH;
        int at = survivors.chunks++ * row;
        IntVector base = IntVector.fromArray(INTS, current, 0).and(~Survivors.CHOICES);
        for (int i = 0; i < row; i += WIDTH) {
            IntVector metric = IntVector.fromArray(INTS, current, i);
            metric.intoArray(saved, at + i);
            metric.and(~Survivors.CHOICES).sub(base).intoArray(current, i);
        }
    }

    /** Writes the symbol of the level nearest each target in the subset that the winning path uses. */
    private static void follow(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        IntVector mirror = IntVector.broadcast(INTS, trellis.mirror);
        IntVector whole = IntVector.fromArray(INTS, survivors.paths, survivors.chunks++ * WIDTH);
        for (int step = 0; step < steps; step++) {
            int at = from + step * LANES;
            IntVector path = whole.lanewise(ASHR, step);
            IntVector branch = path.and(ONE);
            IntVector parity = path.lanewise(ASHR, CHUNK).and(ONE);
            IntVector half = IntVector.fromArray(INTS, targets, at)
                    .add(320)
                    .sub(parity.add(branch).add(branch).lanewise(LSHL, 7))
                    .lanewise(ASHR, 9)
                    .lanewise(LSHL, 1)
                    .add(branch);
            IntVector flip = parity.sub(ONE).and(mirror);
            half.lanewise(XOR, flip).sub(flip).intoArray(symbols, at);
        }
    }

    static void walk(Trellis trellis, int[] symbols, int from, int steps) {
        run(WALK, trellis, symbols, symbols, from, steps, UNUSED);
    }

    private static void levels(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors unused) {
        IntVector h0 = IntVector.broadcast(INTS, trellis.h0 >> 1);
        IntVector h1 = IntVector.broadcast(INTS, trellis.h1 >> 1);
        IntVector mirror = IntVector.broadcast(INTS, trellis.mirror);
        IntVector state = IntVector.zero(INTS);
        for (int at = from; at < from + steps * LANES; at += LANES) {
            IntVector symbol = IntVector.fromArray(INTS, symbols, at);
            IntVector parity = state.and(ONE);
            IntVector even = parity.sub(ONE);
            IntVector flip = even.and(mirror);
            IntVector half = symbol.lanewise(XOR, flip).sub(flip);
            half.add(half).add(parity).intoArray(symbols, at);
            state = state.lanewise(ASHR, 1)
                    .lanewise(XOR, symbol.and(ONE).mul(h1).lanewise(XOR, h0))
                    .lanewise(XOR, even.and(h0));
        }
    }
}
