package io.fevq.codec.search;

import io.fevq.codec.bits.MalformedException;
import java.util.Arrays;

/** The runs that are coded, each with its alphabet and its place among the symbols. Neighbours of one class are joined. */
final class Spans {
    private final Ladder ladder;
    private Alphabet[] alphabets = new Alphabet[32];
    private int[] sources = new int[32];
    private int[] ends = new int[32];
    private double[] energies = new double[32];
    private int count;

    Spans(Ladder ladder) {
        this.ladder = ladder;
    }

    /** Gives each run the class {@code level + offset}, and leaves out those not worth coding. */
    void assign(Runs runs, int offset) {
        int top = runs.topLevel() + offset;
        MalformedException.require(top >= Ladder.LOWEST && top <= Ladder.HIGHEST, "a variance class is out of range");
        count = 0;
        for (int run = 0; run < runs.count(); run++) {
            int varianceClass = runs.level(run) + offset;
            if (varianceClass >= Math.min(top, Ladder.WORTH_CODING)) {
                add(ladder.get(varianceClass), runs, run);
            }
        }
    }

    /** About how many bits {@link #assign} would lead to. */
    double estimate(Runs runs, int top, int offset) {
        double bits = 0;
        for (int run = 0; run < runs.count(); run++) {
            int varianceClass = runs.level(run) + offset;
            if (varianceClass >= Math.min(top + offset, Ladder.WORTH_CODING)) {
                bits += runs.length(run) * ladder.bits(varianceClass);
            }
        }
        return bits;
    }

    void assignAll(Runs runs, Alphabet alphabet) {
        count = 0;
        for (int run = 0; run < runs.count(); run++) {
            add(alphabet, runs, run);
        }
    }

    private void add(Alphabet alphabet, Runs runs, int run) {
        int last = count - 1;
        if (count > 0
                && alphabets[last].table() == alphabet.table()
                && sources[last] + length(last) == runs.start(run)) {
            ends[last] += runs.length(run);
            energies[last] += runs.energy(run);
            return;
        }
        if (count == ends.length) {
            alphabets = Arrays.copyOf(alphabets, 2 * count);
            sources = Arrays.copyOf(sources, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
            energies = Arrays.copyOf(energies, 2 * count);
        }
        alphabets[count] = alphabet;
        sources[count] = runs.start(run);
        ends[count] = start(count) + runs.length(run);
        energies[count++] = runs.energy(run);
    }

    int count() {
        return count;
    }

    int symbols() {
        return start(count);
    }

    Alphabet alphabet(int span) {
        return alphabets[span];
    }

    /** Where the span starts among the coefficients. */
    int source(int span) {
        return sources[span];
    }

    /** Where the span starts among the symbols. */
    int start(int span) {
        return span == 0 ? 0 : ends[span - 1];
    }

    int end(int span) {
        return ends[span];
    }

    int length(int span) {
        return ends[span] - start(span);
    }

    double energy(int span) {
        return energies[span];
    }

    /** Writes the decoded coefficients, in steps: each level times its gain, and zero where nothing was coded. Overwrites the symbols. */
    void expand(int[] symbols, PathFinder finder, float[] coefficients, int total) {
        finder.walk(symbols, symbols());
        int done = 0;
        for (int span = 0; span < count; span++) {
            Arrays.fill(coefficients, done, sources[span], 0);
            finder.scale(symbols, start(span), coefficients, sources[span], length(span), alphabets[span].gain());
            done = sources[span] + length(span);
        }
        Arrays.fill(coefficients, done, total, 0);
    }
}
