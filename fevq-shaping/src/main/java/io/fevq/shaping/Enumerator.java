package io.fevq.shaping;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;

/**
 * Numbers the members of a {@link ShapedSet} in lexicographic order, the first position most significant. Immutable and
 * thread-safe. Where exact tables would be too large it uses counts of bounded precision, which keep the order and lose
 * {@link #lossBits}.
 */
public final class Enumerator {
    /** What must still hold when counts are rounded. */
    public enum Coverage {
        /** Every member has an index, as a quantiser needs. Tables are exact up to about 16 MB and at most 64 MB. */
        EVERY_MEMBER(1L << 28, 1 << 24),
        /** Every index has a member, as a transmitter needs. Tables are exact up to about 200 MB and at most 256 MB. */
        EVERY_INDEX(3L << 30, 1 << 26);

        private final long exactSize;
        final int maxCells;

        Coverage(long exactSize, int maxCells) {
            this.exactSize = exactSize;
            this.maxCells = maxCells;
        }

        /** How many times too long a set is to be indexed; at most one if it can be. */
        double overLimit(Excess costs, double room, int bits) {
            double cells = costs.length() * (room + 1) * Math.max(1, costs.mostSymbols() / 32.0);
            return Math.max(Math.sqrt(cells / maxCells), (double) bits / RoundedTable.MAX_BITS);
        }

        IllegalArgumentException tooLarge(int length, double overLimit) {
            return new IllegalArgumentException("the set is too large to index; at this rate a length of up to about "
                    + Math.max(1, (int) (0.9 * length / overLimit)) + " works");
        }
    }

    private final ShapedSet set;
    private final IndexTable table;
    private final BigInteger size;

    /** The largest index, with the spare limbs that the tables need. */
    private final long[] last;

    private final boolean dropsMembers;

    Enumerator(ShapedSet set, Coverage coverage) {
        this.set = set;
        Excess costs = set.excess;
        double over = coverage.overLimit(costs, (double) set.room, 0);
        int bits = over > 1 ? 0 : set.count().bitLength();
        over = coverage.overLimit(costs, (double) set.room, bits);
        if (over > 1) {
            throw coverage.tooLarge(costs.length(), over);
        }
        int room = (int) set.room;
        if (ShortTable.suits(costs, room, bits)) {
            table = new ShortTable(costs.steps(), room);
        } else if (costs.length() * (room + 1L) * (bits + 128) <= coverage.exactSize) {
            table = new ExactTable(costs.steps(), room);
        } else {
            table = new RoundedTable(costs.steps(), room, coverage == Coverage.EVERY_MEMBER);
        }
        size = table.tails(0, room);
        last = new long[size.bitLength() / Bits.LIMB + 3];
        Bits.split(size.subtract(BigInteger.ONE), last, 0, last.length);
        dropsMembers = !isExact() && coverage == Coverage.EVERY_INDEX;
    }

    /** Returns one more than the largest index. */
    public BigInteger size() {
        return size;
    }

    /** Returns whether the indices are exactly the members' ranks. */
    public boolean isExact() {
        return !(table instanceof RoundedTable);
    }

    /** Returns how many bits a sequence loses to rounded counts. */
    public double lossBits() {
        return Math.abs(Bits.log2(size) - set.log2Count());
    }

    /**
     * Returns the sequence that has an index.
     *
     * @throws IllegalArgumentException if none has
     */
    public int[] sequence(BigInteger index) {
        if (index.signum() < 0 || index.compareTo(size) >= 0) {
            throw new IllegalArgumentException(
                    "the index " + index + " is out of range; the last is " + size.subtract(BigInteger.ONE));
        }
        long[] limbs = new long[last.length];
        Bits.split(index, limbs, 0, limbs.length);
        int[] symbols = new int[set.length()];
        if (!table.sequence(limbs, symbols)) {
            throw new IllegalArgumentException("rounding left the index " + index + " unused");
        }
        return symbols;
    }

    /**
     * Returns a sequence's index.
     *
     * @throws IllegalArgumentException if it has none
     */
    public BigInteger index(int[] sequence) {
        long[] limbs = new long[last.length];
        if (!find(sequence, limbs)) {
            throw new IllegalArgumentException(
                    set.contains(sequence)
                            ? "rounding left the sequence without an index"
                            : "the sequence is not in the set");
        }
        return Bits.join(limbs, 0, limbs.length);
    }

    private boolean find(int[] sequence, long[] limbs) {
        if (!set.contains(sequence)) {
            return false;
        }
        table.index(sequence, limbs);
        if (!dropsMembers) {
            return true;
        }
        int[] found = new int[sequence.length];
        return isInRange(limbs) && table.sequence(limbs.clone(), found) && Arrays.equals(found, sequence);
    }

    private boolean isInRange(long[] limbs) {
        int top = limbs.length - 1;
        while (top > 0 && limbs[top] == (top < last.length ? last[top] : 0)) {
            top--;
        }
        return limbs[top] <= (top < last.length ? last[top] : 0);
    }

    private long[] limbsFor(byte[] bytes, long bitOffset, int bits) {
        Objects.checkFromIndexSize(bitOffset, bits, 8L * bytes.length);
        return new long[Math.max(last.length, bits / Bits.LIMB + 1)];
    }

    /** Reads an index of so many bits, highest first, into its sequence. Returns whether it has one. */
    public boolean unpack(byte[] in, long bitOffset, int bits, int[] sequence) {
        long[] limbs = limbsFor(in, bitOffset, bits);
        Bits.read(in, bitOffset, bits, limbs);
        return isInRange(limbs) && table.sequence(limbs, sequence);
    }

    /** Writes a sequence's index in so many bits, highest first. Returns whether it has an index and that fits. */
    public boolean pack(int[] sequence, byte[] out, long bitOffset, int bits) {
        long[] limbs = limbsFor(out, bitOffset, bits);
        boolean found = find(sequence, limbs);
        return Bits.write(out, bitOffset, bits, limbs) && found;
    }

    /** By position and symbol, the share of the first 2^bits sequences that have that symbol there. */
    double[][] frequencies(int bits) {
        int[][] steps = set.excess.steps();
        BigInteger used = BigInteger.ONE.shiftLeft(bits);
        int[] edge = sequence(used.subtract(BigInteger.ONE));
        double[][] shares = new double[steps.length][];
        // The sequences in use are whole subtrees, whose mass flows by room, and one path along their edge.
        double[] mass = new double[(int) set.room + 1];
        double onEdge = 1;
        for (int position = 0, edgeRoom = mass.length - 1; position < steps.length; position++) {
            int[] row = steps[position];
            shares[position] = new double[row.length];
            double[] next = flow(position, mass, shares[position]);
            for (int symbol = 0; symbol < edge[position]; symbol++) {
                if (row[symbol] <= edgeRoom) {
                    double whole = Math.pow(2, Bits.log2(table.tails(position + 1, edgeRoom - row[symbol])) - bits);
                    shares[position][symbol] += whole;
                    next[edgeRoom - row[symbol]] += whole;
                    onEdge -= whole;
                }
            }
            shares[position][edge[position]] += Math.max(0, onEdge);
            edgeRoom -= row[edge[position]];
            mass = next;
        }
        return shares;
    }

    private double[] flow(int position, double[] mass, double[] shares) {
        int[] row = set.excess.steps()[position];
        double[] next = new double[mass.length];
        double[] logs = new double[mass.length];
        double[] weights = new double[row.length];
        Arrays.fill(logs, -1);
        for (int left = 0; left < mass.length; left++) {
            if (mass[left] < 1e-18) {
                continue;
            }
            double here = Bits.log2(table.tails(position, left));
            double sum = 0;
            for (int symbol = 0; symbol < row.length; symbol++) {
                int after = left - row[symbol];
                if (after >= 0 && logs[after] < 0) {
                    logs[after] = Bits.log2(table.tails(position + 1, after));
                }
                weights[symbol] = after < 0 ? 0 : Math.pow(2, logs[after] - here);
                sum += weights[symbol];
            }
            for (int symbol = 0; symbol < row.length; symbol++) {
                double moved = mass[left] * weights[symbol] / sum;
                shares[symbol] += moved;
                next[Math.max(0, left - row[symbol])] += moved;
            }
        }
        return next;
    }
}
