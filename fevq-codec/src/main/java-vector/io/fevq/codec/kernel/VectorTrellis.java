package io.fevq.codec.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Objects;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarTrellis} with one sequence in each vector lane, so that no step needs a shuffle.
 *
 * <p>JDK 17 starts to box vectors once a compilation holds some forty operations, inlined callees included. So the search is cut into small stages, which are all called from one place that sees too many targets to inline any.
 */
final class VectorTrellis {
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final int LANES = Kernels.LANES;
    private static final int CHUNK = Trellis.CHUNK;
    private static final IntVector ONE = IntVector.broadcast(INTS, 1);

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
        for (int done = 0; done < steps; done += CHUNK) {
            run(
                    trellis.states == 8 ? EIGHT_STATES : ANY_STATES,
                    trellis,
                    targets,
                    symbols,
                    from + done * LANES,
                    Math.min(CHUNK, steps - done),
                    survivors);
        }
        survivors.traceBack(trellis, steps, WIDTH);
        run(END, trellis, targets, symbols, from, steps, survivors);
    }

    private static void run(
            Stage[] stages, Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        for (Stage stage : stages) {
            stage.run(trellis, targets, symbols, from, steps, survivors);
        }
    }

    /** For each step and parity, the metrics of the straight and the crossed branch. */
    private static void branchMetrics(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        int[] branches = survivors.branches;
        for (int half = 0; half < 2 * steps; half++) {
            IntVector distance = IntVector.fromArray(INTS, targets, from + (half >> 1) * LANES)
                    .add(320 - 128 * (half & 1))
                    .and(511)
                    .sub(256)
                    .abs();
            IntVector straight = distance.mul(distance).lanewise(LSHL, 8);
            straight.intoArray(branches, 2 * half * WIDTH);
            straight.sub(distance.lanewise(LSHL, 17))
                    .add((1 << 24) + (1 << (half >> 1)))
                    .intoArray(branches, (2 * half + 1) * WIDTH);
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
        IntVector crossed = IntVector.fromArray(INTS, branches, at + WIDTH);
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

    /** The default trellis: the four even states of a step, then the four odd ones. */
    private static void eightStates(
            Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        int[] branches = survivors.branches;
        int[] metrics = survivors.current;
        Objects.checkIndex(16 * WIDTH - 1, metrics.length);
        for (int half = 0; half < 2 * steps; half++) {
            int parity = (half & 1) * WIDTH;
            int source = (half & 2) * 4 * WIDTH + parity;
            int target = (~half & 2) * 4 * WIDTH + 4 * parity;
            IntVector straight = IntVector.fromArray(INTS, branches, 2 * half * WIDTH);
            IntVector crossed = IntVector.fromArray(INTS, branches, (2 * half + 1) * WIDTH);
            IntVector a = IntVector.fromArray(INTS, metrics, source);
            IntVector b = IntVector.fromArray(INTS, metrics, source + 2 * WIDTH);
            IntVector c = IntVector.fromArray(INTS, metrics, source + 4 * WIDTH);
            IntVector d = IntVector.fromArray(INTS, metrics, source + 6 * WIDTH);
            a.add(straight).min(c.add(crossed)).intoArray(metrics, target + parity);
            b.add(straight).min(d.add(crossed)).intoArray(metrics, target + WIDTH - parity);
            c.add(straight).min(a.add(crossed)).intoArray(metrics, target + 2 * WIDTH + parity);
            d.add(straight).min(b.add(crossed)).intoArray(metrics, target + 3 * WIDTH - parity);
        }
        if (steps % 2 == 1) {
            System.arraycopy(metrics, 8 * WIDTH, metrics, 0, 8 * WIDTH);
        }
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
        int[] choices = survivors.choices;
        IntVector mirror = IntVector.broadcast(INTS, trellis.mirror);
        for (int step = 0; step < steps; step++) {
            int at = from + step * LANES;
            IntVector path =
                    IntVector.fromArray(INTS, choices, (step >> 3) * WIDTH).lanewise(ASHR, step & 7);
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

    static void walk(Trellis trellis, int[] symbols, int[] levels, int from, int steps) {
        run(WALK, trellis, levels, symbols, from, steps, UNUSED);
    }

    private static void levels(Trellis trellis, int[] levels, int[] symbols, int from, int steps, Survivors unused) {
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
            half.add(half).add(parity).intoArray(levels, at);
            state = state.lanewise(ASHR, 1)
                    .lanewise(XOR, symbol.and(ONE).mul(h1).lanewise(XOR, h0))
                    .lanewise(XOR, even.and(h0));
        }
    }
}
