package io.fevq.codec.search;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.entropy.AnsEncoder;
import io.fevq.codec.entropy.RawBits;
import java.util.Arrays;
import java.util.Objects;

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

    /** How many pairs a span starts with. Its other symbols are coded one by one. */
    private int pairs(int span) {
        return alphabets[span].pairs() != null && PathFinder.isLong(symbols()) ? length(span) / 2 : 0;
    }

    /** Codes all symbols but for their raw bits, and returns how many bits both take. */
    int encode(AnsEncoder ans, int[] symbols, int payload) {
        int tokens = symbols();
        for (int span = 0; span < count; span++) {
            tokens -= pairs(span);
        }
        ans.start(tokens, PathFinder.isLong(symbols()), payload);
        int rawBits = 0;
        for (int span = count - 1; span >= 0; span--) {
            Alphabet alphabet = alphabets[span];
            ans.prepend(alphabet.table(), symbols, start(span) + 2 * pairs(span), end(span), alphabet.shift());
            if (pairs(span) > 0) {
                ans.prepend(Objects.requireNonNull(alphabet.pairs()), symbols, start(span), pairs(span));
            }
            rawBits += length(span) * alphabet.shift();
        }
        return ans.finish() + rawBits;
    }

    /** Writes the code that {@link #encode} made, and then the raw bits. */
    void write(AnsEncoder ans, int[] symbols, BitWriter out) {
        ans.writeTo(out);
        for (int span = 0; span < count; span++) {
            if (alphabets[span].shift() > 0) {
                RawBits.write(out, symbols, start(span), end(span), alphabets[span].shift());
            }
        }
    }

    /** Reads all symbols into the array that the decoder was made for, and returns the payload. */
    int decode(AnsDecoder ans, int[] symbols, BitReader in) {
        ans.start(in, PathFinder.isLong(symbols()));
        for (int span = 0; span < count; span++) {
            if (pairs(span) > 0) {
                ans.decode(in, Objects.requireNonNull(alphabets[span].pairs()), start(span), pairs(span));
            }
            ans.decode(in, alphabets[span].table(), start(span) + 2 * pairs(span), end(span));
        }
        int payload = ans.finish(in);
        for (int span = 0; span < count; span++) {
            if (alphabets[span].shift() > 0) {
                RawBits.read(in, symbols, start(span), end(span), alphabets[span].shift());
            }
        }
        return payload;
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
