package io.fevq.shaping;

import java.math.BigInteger;

/**
 * An {@link ExactTable} rearranged for the sets that links mostly use: up to four symbols and three limbs. It holds each
 * symbol's offset rather than its count, so that indexing needs neither a loop over symbols nor a branch on the data.
 */
final class ShortTable implements IndexTable {
    private static final int SYMBOLS = 4;
    private static final int LIMBS = 3;
    private static final int NODE = SYMBOLS * LIMBS;
    private static final int MAX_NODES = 1 << 17;

    private final ExactTable exact;
    private final int length;
    private final int room;

    /** By position, then room, then symbol, then limb. A symbol that does not fit has the offset of the next. */
    private final long[] offsets;

    /** By position, 16 bits for each symbol: its step. */
    private final long[] packedSteps;

    static boolean suits(Excess costs, int room, int bits) {
        return costs.mostSymbols() <= SYMBOLS
                && bits <= LIMBS * Bits.LIMB
                && room < 1 << 15
                && (long) costs.length() * (room + 1) <= MAX_NODES;
    }

    ShortTable(int[][] steps, int room) {
        exact = new ExactTable(steps, room);
        length = steps.length;
        this.room = room;
        offsets = new long[length * (room + 1) * NODE];
        packedSteps = new long[length];
        for (int position = 0; position < length; position++) {
            int[] row = steps[position];
            for (int symbol = 0; symbol < row.length; symbol++) {
                packedSteps[position] |= (long) Math.min(row[symbol], room) << 16 * symbol;
            }
            for (int left = 0; left <= room; left++) {
                BigInteger offset = BigInteger.ZERO;
                for (int symbol = 1; symbol < SYMBOLS; symbol++) {
                    boolean fits = symbol <= row.length && row[symbol - 1] <= left;
                    offset = fits ? offset.add(exact.tails(position + 1, left - row[symbol - 1])) : offset;
                    Bits.split(offset, offsets, (position * (room + 1) + left) * NODE + symbol * LIMBS, LIMBS);
                }
            }
        }
    }

    @Override
    public BigInteger tails(int position, int left) {
        return exact.tails(position, left);
    }

    /** The caller has checked the index against the set's size. */
    @Override
    public boolean sequence(long[] index, int[] symbols) {
        long[] table = offsets;
        long low = index[0];
        long middle = index[1];
        long high = index[2];
        int node = room * NODE;
        for (int position = 0; position < length; position++) {
            long first =
                    high - table[node + 5] + (middle - table[node + 4] + (low - table[node + 3] >> 63) >> 63) >> 63;
            long second =
                    high - table[node + 8] + (middle - table[node + 7] + (low - table[node + 6] >> 63) >> 63) >> 63;
            long third =
                    high - table[node + 11] + (middle - table[node + 10] + (low - table[node + 9] >> 63) >> 63) >> 63;
            int symbol = (int) (3 + first + second + third);
            int at = node + symbol * LIMBS;
            low -= table[at];
            middle += (low >> 63) - table[at + 1];
            high += (middle >> 63) - table[at + 2];
            low &= Bits.MASK;
            middle &= Bits.MASK;
            symbols[position] = symbol;
            node += (room + 1 - (char) (packedSteps[position] >>> 16 * symbol)) * NODE;
        }
        return true;
    }

    @Override
    public void index(int[] symbols, long[] index) {
        long[] table = offsets;
        long low = 0;
        long middle = 0;
        long high = 0;
        int node = room * NODE;
        for (int position = 0; position < length; position++) {
            int symbol = symbols[position];
            int at = node + symbol * LIMBS;
            low += table[at];
            middle += table[at + 1] + (low >>> Bits.LIMB);
            high += table[at + 2] + (middle >>> Bits.LIMB);
            low &= Bits.MASK;
            middle &= Bits.MASK;
            node += (room + 1 - (char) (packedSteps[position] >>> 16 * symbol)) * NODE;
        }
        index[0] = low;
        index[1] = middle;
        index[2] = high;
    }
}
