package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Reads the part of a layer that follows the side information. */
final class Coefficients {
    private static final int[] H0 = {0, 0, 05, 013, 023, 045, 0103, 0235, 0515};
    private static final int[] H1 = {0, 0, 02, 04, 04, 010, 024, 0126, 0362};
    private static final int LONG_LAYER = 4096;

    private final Set<Feature> met;
    private final int memory;
    private final boolean mirrored;
    private final int classAnchor;
    private final int stepAnchor;
    private final Alphabet trained;

    Coefficients(Bits in, Set<Feature> met) {
        this.met = met;
        memory = (int) in.bits(4);
        mirrored = in.flag();
        classAnchor = in.twosComplement(12);
        stepAnchor = in.twosComplement(12);
        trained = in.flag() ? Alphabet.read(in) : null;
    }

    /** Returns each coefficient at its run's place, and zero elsewhere. */
    double[] read(Bits in, List<Run> runs, int size) {
        boolean useTrained = trained != null && in.flag();
        int offset = useTrained ? 0 : classAnchor + in.s();
        int top = runs.stream().mapToInt(Run::level).max().orElseThrow() + offset;
        List<Alphabet> alphabets = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        for (Run run : runs) {
            if (useTrained || run.level() + offset >= Math.min(top, -5)) {
                Alphabet alphabet = useTrained ? trained : Alphabet.ofClass(run.level() + offset, memory > 0);
                alphabets.addAll(Collections.nCopies(run.places().size(), alphabet));
                places.addAll(run.places());
            } else {
                met.add(Feature.ZERO_RUN);
            }
        }
        if (useTrained) {
            met.add(Feature.TRAINED_ALPHABET);
        }
        int coarse = in.s();
        long[] symbols = new long[places.size()];
        int payload = readSymbols(in, alphabets, symbols);
        widen(in, alphabets, symbols);
        int resolution = Math.max(2, Math.min(12, Bits.length(symbols.length - 1) - 2));
        double step = Math.pow(2, stepAnchor + (4096.0 * coarse + payload - 2048) / (1 << resolution));
        double[] points = points(symbols);
        double[] values = new double[size];
        for (int i = 0; i < points.length; i++) {
            values[places.get(i)] = points[i] * alphabets.get(i).gain() * step;
        }
        return values;
    }

    /** Returns the payload. */
    private int readSymbols(Bits in, List<Alphabet> alphabets, long[] symbols) {
        int[] states = new int[symbols.length >= LONG_LAYER ? 4 : 1];
        met.add(states.length == 4 ? Feature.FOUR_STATES : Feature.ONE_STATE);
        for (int i = 0; i < states.length; i++) {
            states[i] = (int) in.bits(12);
        }
        for (int i = 0; i < symbols.length; i++) {
            Alphabet.Entry entry = alphabets.get(i).entries().get(states[i % states.length]);
            symbols[i] = entry.symbol();
            states[i % states.length] = entry.base() + (int) in.bits(entry.width());
        }
        return states[(symbols.length - 1) % states.length];
    }

    private void widen(Bits in, List<Alphabet> alphabets, long[] symbols) {
        for (int i = 0; i < symbols.length; i++) {
            boolean lowest = symbols[i] == alphabets.get(i).lowest();
            if (lowest || symbols[i] == alphabets.get(i).highest()) {
                met.add(Feature.ESCAPE);
                symbols[i] += lowest ? -in.u(0) : in.u(0);
            }
        }
        for (int i = 0; i < symbols.length; i++) {
            int rawBits = alphabets.get(i).rawBits();
            if (rawBits > 0) {
                met.add(Feature.RAW_BITS);
                symbols[i] = (symbols[i] << rawBits) + in.bits(rawBits);
            }
        }
    }

    private double[] points(long[] symbols) {
        if (memory == 0) {
            met.add(Feature.NO_TRELLIS);
            return Arrays.stream(symbols).mapToDouble(symbol -> 2.0 * symbol).toArray();
        }
        met.add(Feature.TRELLIS);
        met.add(mirrored ? Feature.MIRRORED : Feature.UNMIRRORED);
        double[] points = new double[symbols.length];
        int[] states = new int[symbols.length >= LONG_LAYER ? 16 : 1];
        for (int i = 0; i < symbols.length; i++) {
            if (i > 0 && i % 16_384 == 0) {
                met.add(Feature.WALKS_RESTART);
                Arrays.fill(states, 0);
            }
            int state = states[i % states.length];
            int z = state & 1;
            long h = mirrored && z == 0 ? -symbols[i] : symbols[i];
            points[i] = 2 * h + z - 0.5;
            states[i % states.length] = (state ^ (z == 1 ? H0[memory] : 0) ^ (h % 2 != 0 ? H1[memory] : 0)) >> 1;
        }
        return points;
    }
}
