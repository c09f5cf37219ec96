package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads the part of a layer that follows the side information. */
public final class Coefficients {
    public static final int[] H0 = {0, 0, 05, 013, 023, 045, 0103, 0235, 0515};
    public static final int[] H1 = {0, 0, 02, 04, 04, 010, 024, 0126, 0362};
    private static final int LONG_LAYER = 4096;

    private final Set<Feature> met;
    private final int memory;
    private final boolean paired;
    private final boolean mirrored;
    private final int classAnchor;
    private final int stepAnchor;
    private final Alphabet trained;

    /** A symbol's place, and for a pair that of the second symbol, which is otherwise -1. */
    private record Token(Alphabet alphabet, int first, int second) {}

    Coefficients(Bits in, Set<Feature> met) {
        this.met = met;
        int stored = (int) in.bits(4);
        paired = stored >= 9;
        memory = paired ? stored - 9 : stored;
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
        List<Integer> spanStarts = new ArrayList<>();
        Alphabet before = null;
        for (Run run : runs) {
            if (useTrained || run.level() + offset >= Math.min(top, -5)) {
                Alphabet alphabet = useTrained ? trained : Alphabet.ofClass(run.level() + offset, memory > 0);
                if (alphabet != before) {
                    spanStarts.add(places.size());
                }
                before = alphabet;
                alphabets.addAll(Collections.nCopies(run.places().size(), alphabet));
                places.addAll(run.places());
            } else {
                met.add(Feature.ZERO_RUN);
                before = null;
            }
        }
        if (useTrained) {
            met.add(Feature.TRAINED_ALPHABET);
        }
        int coarse = in.s();
        long[] symbols = new long[places.size()];
        spanStarts.add(symbols.length);
        List<Token> tokens = tokens(spanStarts, alphabets);
        int payload = readSymbols(in, tokens, symbols);
        readRawBits(in, alphabets, symbols);
        int resolution = Math.max(2, Math.min(12, Bits.length(symbols.length - 1) - 2));
        double step = Math.pow(2, stepAnchor + (4096.0 * coarse + payload - 2048) / (1 << resolution));
        double[] points = points(symbols);
        double[] values = new double[size];
        for (int i = 0; i < points.length; i++) {
            values[places.get(i)] = points[i] * alphabets.get(i).gain() * step;
        }
        return values;
    }

    /** The symbols of a paired scheme with a trellis, whose classes are given. */
    public static long[] readSymbols(Bits in, List<Integer> classes, Set<Feature> met) {
        List<Alphabet> alphabets =
                classes.stream().map(number -> Alphabet.ofClass(number, true)).toList();
        List<Integer> starts = IntStream.rangeClosed(0, classes.size())
                .filter(i -> i % classes.size() == 0 || !classes.get(i).equals(classes.get(i - 1)))
                .boxed()
                .toList();
        // The fields of a paired trellis of eight states, with no anchors and no trained alphabet.
        Coefficients paired = new Coefficients(new Bits(new byte[] {(byte) 0xC8, 0, 0, 0}), met);
        long[] symbols = new long[classes.size()];
        paired.readSymbols(in, paired.tokens(starts, alphabets), symbols);
        paired.readRawBits(in, alphabets, symbols);
        return symbols;
    }

    private List<Token> tokens(List<Integer> spanStarts, List<Alphabet> alphabets) {
        List<Token> tokens = new ArrayList<>();
        for (int span = 0; span + 1 < spanStarts.size(); span++) {
            int start = spanStarts.get(span);
            int end = spanStarts.get(span + 1);
            Alphabet alphabet = alphabets.get(start);
            int half = paired && alphabets.size() >= LONG_LAYER && alphabet.pairs() != null ? (end - start) / 2 : 0;
            for (int i = start; i < start + half; i++) {
                met.add(Feature.PAIR);
                tokens.add(new Token(alphabet, i, i + half));
            }
            for (int i = start + 2 * half; i < end; i++) {
                tokens.add(new Token(alphabet, i, -1));
            }
        }
        return tokens;
    }

    /** Returns the payload. */
    private int readSymbols(Bits in, List<Token> tokens, long[] symbols) {
        int[] states = new int[symbols.length >= LONG_LAYER ? 4 : 1];
        met.add(states.length == 4 ? Feature.FOUR_STATES : Feature.ONE_STATE);
        for (int i = 0; i < states.length; i++) {
            states[i] = (int) in.bits(12);
        }
        int[] found = new int[tokens.size()];
        for (int i = 0; i < found.length; i++) {
            Alphabet alphabet = tokens.get(i).alphabet;
            Alphabet.Entry entry = (tokens.get(i).second < 0
                            ? alphabet.entries()
                            : alphabet.pairs().entries())
                    .get(states[i % states.length]);
            found[i] = entry.symbol();
            states[i % states.length] = entry.base() + (int) in.bits(entry.width());
        }
        for (int i = 0; i < found.length; i++) {
            complete(in, tokens.get(i), found[i], symbols);
        }
        return states[(found.length - 1) % states.length];
    }

    private void complete(Bits in, Token token, int symbol, long[] symbols) {
        if (token.second >= 0) {
            met.add(symbol == 0 ? Feature.PAIR_ESCAPE : Feature.PAIR);
            long[] pair = symbol == 0
                    ? token.alphabet.pairs().readEscape(in)
                    : new long[] {symbol / 32 - 16, symbol % 32 - 16};
            symbols[token.first] = pair[0];
            symbols[token.second] = pair[1];
            return;
        }
        symbols[token.first] = symbol;
        boolean lowest = symbol == token.alphabet.lowest();
        if (lowest || symbol == token.alphabet.highest()) {
            met.add(Feature.ESCAPE);
            symbols[token.first] += lowest ? -in.u(0) : in.u(0);
        }
    }

    private void readRawBits(Bits in, List<Alphabet> alphabets, long[] symbols) {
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
