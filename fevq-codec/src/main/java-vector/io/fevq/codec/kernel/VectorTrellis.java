package io.fevq.codec.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarTrellis} with one sequence in each vector lane, so that no step needs a shuffle. */
final class VectorTrellis {
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = VectorKernels.WIDTH;
    private static final int LANES = Kernels.LANES;
    private static final int CHUNK = Trellis.CHUNK;

    private VectorTrellis() {}

    static void search(Trellis trellis, int[] targets, int[] symbols, int from, int steps, Survivors survivors) {
        survivors.start(trellis, steps, WIDTH);
        int row = trellis.states * WIDTH;
        for (int done = 0; done < steps; done += CHUNK) {
            int count = Math.min(CHUNK, steps - done);
            branchMetrics(targets, from + done * LANES, count, survivors.branches);
            if (trellis.states == 8) {
                eightStates(survivors.branches, count, survivors.current);
            } else {
                for (int step = 0; step < count; step++) {
                    butterflies(trellis, 0, survivors.branches, 4 * step * WIDTH, survivors.current, survivors.next);
                    butterflies(trellis, 1, survivors.branches, 4 * step * WIDTH, survivors.current, survivors.next);
                    survivors.swap();
                }
            }
            save(survivors.current, survivors.metrics, done / CHUNK * row, row);
        }
        survivors.traceBack(trellis, steps, WIDTH);
        follow(trellis, targets, symbols, from, steps, survivors.choices);
    }

    private static void branchMetrics(int[] targets, int from, int steps, int[] branches) {
        for (int step = 0; step < steps; step++) {
            IntVector target = IntVector.fromArray(INTS, targets, from + step * LANES);
            IntVector even = target.add(320).and(511).sub(256).abs();
            IntVector odd = target.add(192).and(511).sub(256).abs();
            IntVector toEven = even.mul(even).lanewise(LSHL, 8);
            IntVector toOdd = odd.mul(odd).lanewise(LSHL, 8);
            int crossing = (1 << 24) + (1 << step);
            int at = 4 * step * WIDTH;
            toEven.intoArray(branches, at);
            toOdd.intoArray(branches, at + WIDTH);
            toEven.sub(even.lanewise(LSHL, 17)).add(crossing).intoArray(branches, at + 2 * WIDTH);
            toOdd.sub(odd.lanewise(LSHL, 17)).add(crossing).intoArray(branches, at + 3 * WIDTH);
        }
    }

    private static void butterflies(Trellis trellis, int parity, int[] branches, int at, int[] current, int[] next) {
        IntVector straight = IntVector.fromArray(INTS, branches, at + parity * WIDTH);
        IntVector crossed = IntVector.fromArray(INTS, branches, at + (parity + 2) * WIDTH);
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

    /** The default trellis, whose metrics all stay in registers for a chunk. */
    private static void eightStates(int[] branches, int steps, int[] metrics) {
        IntVector m0 = IntVector.fromArray(INTS, metrics, 0);
        IntVector m1 = IntVector.fromArray(INTS, metrics, WIDTH);
        IntVector m2 = IntVector.fromArray(INTS, metrics, 2 * WIDTH);
        IntVector m3 = IntVector.fromArray(INTS, metrics, 3 * WIDTH);
        IntVector m4 = IntVector.fromArray(INTS, metrics, 4 * WIDTH);
        IntVector m5 = IntVector.fromArray(INTS, metrics, 5 * WIDTH);
        IntVector m6 = IntVector.fromArray(INTS, metrics, 6 * WIDTH);
        IntVector m7 = IntVector.fromArray(INTS, metrics, 7 * WIDTH);
        for (int at = 0; at < 4 * steps * WIDTH; at += 4 * WIDTH) {
            IntVector d0 = IntVector.fromArray(INTS, branches, at);
            IntVector d1 = IntVector.fromArray(INTS, branches, at + WIDTH);
            IntVector d2 = IntVector.fromArray(INTS, branches, at + 2 * WIDTH);
            IntVector d3 = IntVector.fromArray(INTS, branches, at + 3 * WIDTH);
            IntVector n0 = m0.add(d0).min(m4.add(d2));
            IntVector n1 = m2.add(d0).min(m6.add(d2));
            IntVector n2 = m4.add(d0).min(m0.add(d2));
            IntVector n3 = m6.add(d0).min(m2.add(d2));
            IntVector n5 = m1.add(d1).min(m5.add(d3));
            m4 = m3.add(d1).min(m7.add(d3));
            m6 = m7.add(d1).min(m3.add(d3));
            m7 = m5.add(d1).min(m1.add(d3));
            m0 = n0;
            m1 = n1;
            m2 = n2;
            m3 = n3;
            m5 = n5;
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
    private static void save(int[] current, int[] saved, int at, int row) {
        IntVector base = IntVector.fromArray(INTS, current, 0).and(~Survivors.CHOICES);
        for (int i = 0; i < row; i += WIDTH) {
            IntVector metric = IntVector.fromArray(INTS, current, i);
            metric.intoArray(saved, at + i);
            metric.and(~Survivors.CHOICES).sub(base).intoArray(current, i);
        }
    }

    private static void follow(Trellis trellis, int[] targets, int[] symbols, int from, int steps, int[] choices) {
        int h0 = trellis.h0;
        int h1 = trellis.h1;
        int mirror = trellis.mirror;
        IntVector state = IntVector.zero(INTS);
        for (int step = 0; step < steps; step++) {
            int at = from + step * LANES;
            IntVector branch = IntVector.fromArray(INTS, choices, (step >> 3) * WIDTH)
                    .lanewise(ASHR, step & 7)
                    .and(1);
            IntVector parity = state.and(1);
            IntVector half = IntVector.fromArray(INTS, targets, at)
                    .add(320)
                    .sub(parity.add(branch).add(branch).lanewise(LSHL, 7))
                    .lanewise(ASHR, 8)
                    .and(-2)
                    .add(branch);
            IntVector flip = parity.sub(1).and(mirror);
            half.lanewise(XOR, flip).sub(flip).intoArray(symbols, at);
            state = state.lanewise(XOR, branch.neg().and(h1))
                    .lanewise(XOR, parity.neg().and(h0))
                    .lanewise(ASHR, 1);
        }
    }

    static void walk(Trellis trellis, int[] symbols, float[] levels, int from, int steps) {
        int h0 = trellis.h0;
        int h1 = trellis.h1;
        int mirror = trellis.mirror;
        IntVector state = IntVector.zero(INTS);
        for (int at = from; at < from + steps * LANES; at += LANES) {
            IntVector symbol = IntVector.fromArray(INTS, symbols, at);
            IntVector parity = state.and(1);
            IntVector flip = parity.sub(1).and(mirror);
            IntVector half = symbol.lanewise(XOR, flip).sub(flip);
            half.add(half)
                    .add(parity)
                    .add(VectorKernels.ROUNDER_BITS)
                    .reinterpretAsFloats()
                    .sub(VectorKernels.ROUNDER)
                    .sub(0.5f)
                    .intoArray(levels, at);
            state = state.lanewise(XOR, symbol.and(1).neg().and(h1))
                    .lanewise(XOR, parity.neg().and(h0))
                    .lanewise(ASHR, 1);
        }
    }
}
