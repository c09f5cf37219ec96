package io.fevq.shaping;

import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * All sequences, one symbol per position, whose costs sum to at most a budget. Symbols are numbered from 0, and positions
 * may have different alphabets of up to 256 symbols. Immutable and thread-safe.
 *
 * <pre>{@code
 * ShapedSet set = ShapedSet.of(4, new int[] {1, 9, 25, 49}, 28);
 * int[] last = set.enumerator(Coverage.EVERY_INDEX).sequence(set.count().subtract(BigInteger.ONE));
 * }</pre>
 */
public final class ShapedSet {
    final Excess excess;
    final long room;
    private final int[][] costs;
    private final long budget;

    /** Both are made on demand; a race only makes one twice. */
    private volatile @Nullable BigInteger count;

    private volatile @Nullable Problem problem;

    private ShapedSet(int[][] costs, Excess excess, long budget, @Nullable BigInteger count) {
        if (budget < excess.least()) {
            throw new IllegalArgumentException(
                    "the set is empty: the budget is " + budget + " and the cheapest sequence costs " + excess.least());
        }
        this.costs = costs;
        this.excess = excess;
        this.budget = budget;
        this.count = count;
        room = Math.min((budget - excess.least()) / excess.unit(), excess.spread());
    }

    /**
     * Returns the set with the same costs at every position.
     *
     * @throws IllegalArgumentException if it is empty or a cost is negative
     */
    public static ShapedSet of(int length, int[] costs, long budget) {
        return of(repeated(length, costs), budget);
    }

    /**
     * Returns the set with these costs by position and symbol.
     *
     * @throws IllegalArgumentException if it is empty or a cost is negative
     */
    public static ShapedSet of(int[][] costs, long budget) {
        int[][] copy = copyOf(costs);
        return new ShapedSet(copy, Excess.of(copy), budget, null);
    }

    /**
     * Returns the largest set with at most 2^bits members.
     *
     * @throws IllegalArgumentException if the cheapest sequences alone are more
     */
    public static ShapedSet largestWithin(int[][] costs, int bits) {
        return ofBits(costs, bits, true);
    }

    /**
     * Returns the smallest set with at least 2^bits members.
     *
     * @throws IllegalArgumentException if all sequences together are fewer
     */
    public static ShapedSet smallestHolding(int[][] costs, int bits) {
        return ofBits(costs, bits, false);
    }

    private static ShapedSet ofBits(int[][] costs, int bits, boolean within) {
        int[][] copy = copyOf(costs);
        Excess excess = Excess.of(copy);
        if (bits < 0 || bits > 8 * Excess.MAX_LENGTH) {
            throw new IllegalArgumentException("the bits must be from 0 to " + 8 * Excess.MAX_LENGTH + ", not " + bits);
        }
        BigInteger aim = BigInteger.ONE.shiftLeft(bits);
        BigInteger[] counts = Convolution.beyond(excess, bits);
        int reached = 0;
        while (reached < counts.length && counts[reached].compareTo(aim) < (within ? 1 : 0)) {
            reached++;
        }
        int room = within ? reached - 1 : reached;
        if (room < 0 || room == counts.length) {
            throw new IllegalArgumentException(
                    within
                            ? "the cheapest sequences alone need "
                                    + counts[0].subtract(BigInteger.ONE).bitLength() + " bits, not " + bits
                            : "all sequences together carry only " + (counts[room - 1].bitLength() - 1) + " bits, not "
                                    + bits);
        }
        return new ShapedSet(copy, excess, excess.least() + (long) room * excess.unit(), counts[room]);
    }

    static int[][] repeated(int length, int[] costs) {
        if (length < 1 || length > Excess.MAX_LENGTH) {
            throw new IllegalArgumentException("the length must be from 1 to " + Excess.MAX_LENGTH + ", not " + length);
        }
        int[][] rows = new int[length][];
        Arrays.fill(rows, costs);
        return rows;
    }

    private static int[][] copyOf(int[][] costs) {
        int[][] copy = new int[costs.length][];
        for (int position = 0; position < copy.length; position++) {
            boolean same = position > 0 && Arrays.equals(costs[position], copy[position - 1]);
            copy[position] = same ? copy[position - 1] : costs[position].clone();
        }
        return copy;
    }

    /** The set whose budget is so many steps of cost away. */
    ShapedSet widened(int steps) {
        return new ShapedSet(costs, excess, excess.least() + (room + steps) * excess.unit(), null);
    }

    /** Returns the number of positions. */
    public int length() {
        return costs.length;
    }

    /** Returns the cost of each symbol at a position. */
    public int[] costs(int position) {
        return costs[position].clone();
    }

    /** Returns the most that a member may cost. */
    public long budget() {
        return budget;
    }

    /**
     * Returns the exact number of members.
     *
     * @throws IllegalArgumentException if counting would take over 128 MB or some ten seconds; coarser costs help
     */
    public BigInteger count() {
        BigInteger known = count;
        if (known == null) {
            known = Convolution.cumulative(excess, room)[(int) room];
            count = known;
        }
        return known;
    }

    /** Returns the base-2 logarithm of {@link #count}. */
    public double log2Count() {
        return Bits.log2(count());
    }

    /** Returns whether a sequence has the set's length, symbols and budget. */
    public boolean contains(int[] sequence) {
        if (sequence.length != costs.length) {
            return false;
        }
        long total = 0;
        for (int position = 0; position < sequence.length; position++) {
            int[] row = costs[position];
            int symbol = sequence[position];
            if (symbol < 0 || symbol >= row.length) {
                return false;
            }
            total += row[symbol];
        }
        return total <= budget;
    }

    /**
     * Builds the tables that number the members. Keep the result.
     *
     * @throws IllegalArgumentException if they would be too large
     */
    public Enumerator enumerator(Enumerator.Coverage coverage) {
        return new Enumerator(this, coverage);
    }

    /**
     * Finds the member of least total distance; the solution's choices are its symbols.
     *
     * @param distances one for each symbol of each position, in order, such as negative log-likelihoods
     */
    public Solution nearest(double[] distances, Solver solver) {
        Problem known = problem;
        if (known == null) {
            int[] sizes = Arrays.stream(costs).mapToInt(row -> row.length).toArray();
            long[] flat = Arrays.stream(costs)
                    .flatMapToInt(Arrays::stream)
                    .asLongStream()
                    .toArray();
            known = Problem.of(sizes, flat, new double[flat.length]);
            problem = known;
        }
        return solver.solve(known.withLosses(distances), budget);
    }

    /** Finds the member nearest an input under squared error, each symbol standing for the same level at every position. */
    public Solution nearest(double[] input, double[] levels, Solver solver) {
        if (input.length != length()) {
            throw new IllegalArgumentException(
                    "the input has " + input.length + " values and the set " + length() + " positions");
        }
        double[] distances = new double[input.length * levels.length];
        for (int position = 0, at = 0; position < input.length; position++) {
            if (!Double.isFinite(input[position])) {
                throw new IllegalArgumentException("value " + position + " of the input is " + input[position]);
            }
            if (levels.length != costs[position].length) {
                throw new IllegalArgumentException("there are " + levels.length + " levels, and position " + position
                        + " has " + costs[position].length + " symbols");
            }
            for (double level : levels) {
                distances[at++] = (input[position] - level) * (input[position] - level);
            }
        }
        return nearest(distances, solver);
    }

    @Override
    public String toString() {
        return "ShapedSet[length " + length() + ", budget " + budget + "]";
    }
}
