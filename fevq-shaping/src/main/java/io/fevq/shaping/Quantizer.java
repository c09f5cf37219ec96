package io.fevq.shaping;

import io.fevq.knapsack.Solver;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Khandani's fixed-rate entropy-coded vector quantiser: a block of values becomes the index of the nearest member of a
 * shaped set. Make one with a {@link QuantizerDesigner}. Immutable and thread-safe.
 */
public final class Quantizer {
    /** The most values that one symbol may stand for. */
    public static final int MAX_DIMENSION = 16;

    private static final double MAX_LEVEL = 1e300;

    private final Codebook codebook;
    private final int bits;
    private final Enumerator enumerator;

    private Quantizer(Codebook codebook, int bits, Enumerator enumerator) {
        this.codebook = codebook;
        this.bits = bits;
        this.enumerator = enumerator;
    }

    /**
     * Puts a quantiser together from its parts.
     *
     * @param levels by position, each symbol's level, or its coordinates in turn
     * @param bits the length of a block's index
     * @throws IllegalArgumentException if the parts do not match, or the set does not fit the bits
     */
    public static Quantizer of(ShapedSet set, double[][] levels, int bits) {
        int dimension = levels.length == 0 ? 0 : levels[0].length / set.costs(0).length;
        if (levels.length != set.length() || dimension < 1 || dimension > MAX_DIMENSION) {
            throw new IllegalArgumentException(
                    "each position needs levels, one for each cost, of 1 to " + MAX_DIMENSION + " coordinates");
        }
        double[][] copy = new double[levels.length][];
        for (int position = 0; position < copy.length; position++) {
            if (levels[position].length != dimension * set.costs(position).length) {
                throw new IllegalArgumentException("there are " + set.costs(position).length + " costs but "
                        + levels[position].length / dimension + " levels");
            }
            boolean same = position > 0 && Arrays.equals(levels[position], copy[position - 1]);
            copy[position] = same ? copy[position - 1] : levels[position].clone();
            if (!same && !Arrays.stream(copy[position]).allMatch(level -> Math.abs(level) < MAX_LEVEL)) {
                throw new IllegalArgumentException("a level is not a finite number under 1e300");
            }
        }
        if (bits < 1 || bits > RoundedTable.MAX_BITS) {
            throw new IllegalArgumentException(
                    "a block's index must have 1 to " + RoundedTable.MAX_BITS + " bits, not " + bits);
        }
        Enumerator enumerator = set.enumerator(Enumerator.Coverage.EVERY_MEMBER);
        int needed = enumerator.size().subtract(BigInteger.ONE).bitLength();
        if (needed > bits) {
            int[][] costs = IntStream.range(0, copy.length).mapToObj(set::costs).toArray(int[][]::new);
            throw new IllegalArgumentException("the set needs " + needed + " bits a block and has " + bits
                    + "; give it those, or a budget of "
                    + indexable(ShapedSet.largestWithin(costs, bits), bits).budget());
        }
        return new Quantizer(new Codebook(set, copy, dimension), bits, enumerator);
    }

    /** Rounded counts can need a hair more than the exact count, and then the budget gives way. */
    static ShapedSet indexable(ShapedSet largest, int bits) {
        ShapedSet set = largest;
        while (set.room > 0
                && set.enumerator(Enumerator.Coverage.EVERY_MEMBER).size().compareTo(BigInteger.ONE.shiftLeft(bits))
                        > 0) {
            set = set.widened(-1);
        }
        return set;
    }

    /**
     * Reads a design that {@link #save} wrote. The stream is not closed.
     *
     * @throws IOException if it is not a design, is too new, or does not add up
     */
    public static Quantizer load(InputStream in) throws IOException {
        return DesignFile.read(in);
    }

    /** Writes the design as JSON. The stream is not closed. */
    public void save(OutputStream out) throws IOException {
        DesignFile.write(this, out);
    }

    /** Returns the set of sequences that blocks are quantised to. */
    public ShapedSet set() {
        return codebook.set;
    }

    /** Returns the level of each symbol at a position, or its coordinates in turn. */
    public double[] levels(int position) {
        return codebook.levels[position].clone();
    }

    /** Returns whether all positions have the same levels and costs. */
    public boolean isUniform() {
        return IntStream.range(1, set().length())
                .allMatch(position -> Arrays.equals(codebook.levels[position], codebook.levels[0])
                        && Arrays.equals(set().costs(position), set().costs(0)));
    }

    /** Returns how many values a symbol stands for. */
    public int dimension() {
        return codebook.dimension;
    }

    /** Returns the number of values in a block. */
    public int blockValues() {
        return codebook.values();
    }

    /** Returns the length of a block's index. */
    public int blockBits() {
        return bits;
    }

    /** Returns the counted rate: the base-2 logarithm of the set's size, over the values in a block. */
    public double bitsPerValue() {
        return set().log2Count() / blockValues();
    }

    /** Returns the numbering of the set, which tells whether it is exact. */
    public Enumerator enumerator() {
        return enumerator;
    }

    /**
     * Quantises one block and writes its index, highest bit first.
     *
     * @param decoded receives, at the same offset, what {@link #decode} will give; it may be the values themselves
     * @throws IllegalArgumentException if a value is NaN
     */
    public void encode(
            double[] values, int offset, Solver solver, byte[] out, long bitOffset, double @Nullable [] decoded) {
        int[] symbols = new int[set().length()];
        codebook.search(values, offset, solver, symbols);
        enumerator.pack(symbols, out, bitOffset, bits);
        if (decoded != null) {
            codebook.reconstruct(symbols, decoded, offset);
        }
    }

    /**
     * Reads one block's index and writes its levels.
     *
     * @throws IllegalArgumentException if no block has that index
     */
    public void decode(byte[] in, long bitOffset, double[] values, int offset) {
        int[] symbols = new int[set().length()];
        if (!enumerator.unpack(in, bitOffset, bits, symbols)) {
            throw new IllegalArgumentException("an index is not one of the quantiser's");
        }
        codebook.reconstruct(symbols, values, offset);
    }

    /** Quantises all whole blocks of the values, on all processors. A counting solver has its operations reported. */
    public Evaluation evaluate(double[] values, Solver solver) {
        return new Evaluation(codebook, values, solver);
    }

    @Override
    public String toString() {
        return "Quantizer[" + blockValues() + " values in " + bits + " bits]";
    }
}
