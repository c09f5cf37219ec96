package io.fevq.shaping;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * An {@link ExactTable} rearranged for the sets that links mostly use: up to four symbols and 174 bits. It holds each symbol's offset rather than its count, so that indexing needs neither a loop over symbols nor a branch on the data. Numbers are three parts, the lower two of 56 bits, so that carries can wait for the end of a stride.
 */
final class ShortTable implements IndexTable {
    private static final int SYMBOLS = 4;
    private static final int PARTS = 3;
    private static final int PART = 56;
    private static final long MASK = (1L << PART) - 1;
    private static final int MAX_NODES = 1 << 17;

    /** How many positions are decided from one estimate of the index. Each uses up about two of its 62 bits. */
    private static final int STRIDE = 16;

    private final ExactTable exact;
    private final int length;
    private final int room;

    /** By position, then room, then symbol: the parts of its offset. A symbol that does not fit has the offset of the next. */
    private final long[] offsets;

    /** Likewise: the offset's bits from its stride's shift up. */
    private final long[] tops;

    /** By position, 16 bits for each symbol: its step. */
    private final long[] packedSteps;

    /** By stride: the shift that leaves 62 bits of any index that can occur there. */
    private final int[] shifts;

    static boolean suits(Excess costs, int room, int bits) {
        return costs.mostSymbols() <= SYMBOLS
                && bits <= 2 * PART + Bits.LIMB
                && room < 1 << 15
                && costs.length() * (room + 1L) <= MAX_NODES;
    }

    ShortTable(int[][] steps, int room) {
        exact = new ExactTable(steps, room);
        length = steps.length;
        this.room = room;
        tops = new long[length * (room + 1) * SYMBOLS];
        packedSteps = new long[length];
        offsets = new long[tops.length * PARTS];
        shifts = new int[(length + STRIDE - 1) / STRIDE];
        Arrays.setAll(
                shifts, stride -> Math.max(0, exact.tails(stride * STRIDE, room).bitLength() - Bits.LIMB));
        for (int position = 0, at = 0; position < length; position++) {
            for (int left = 0; left <= room; left++) {
                BigInteger offset = BigInteger.ZERO;
                for (int symbol = 0; symbol < SYMBOLS; symbol++, at++) {
                    offsets[PARTS * at] = offset.longValue() & MASK;
                    offsets[PARTS * at + 1] = offset.shiftRight(PART).longValue() & MASK;
                    offsets[PARTS * at + 2] = offset.shiftRight(2 * PART).longValue();
                    tops[at] = offset.shiftRight(shifts[position / STRIDE]).longValue();
                    int after = symbol < steps[position].length ? left - steps[position][symbol] : -1;
                    packedSteps[position] |= left == room ? (long) (room - Math.max(0, after)) << 16 * symbol : 0;
                    offset = after < 0 ? offset : offset.add(exact.tails(position + 1, after));
                }
            }
        }
    }

    @Override
    public BigInteger tails(int position, int left) {
        return exact.tails(position, left);
    }

    private int next(int node, int position, int symbol) {
        return node + (room + 1 - (char) (packedSteps[position] >>> 16 * symbol)) * SYMBOLS;
    }

    /** The caller has checked the index against the set's size. */
    @Override
    public boolean sequence(long[] index, int[] symbols) {
        long low = index[0] & MASK;
        long middle = (index[0] >>> PART | index[1] << Bits.LIMB - PART) & MASK;
        long high = index[1] >>> 2 * PART - Bits.LIMB | index[2] << 2 * (Bits.LIMB - PART);
        int node = room * SYMBOLS;
        for (int start = 0; start < length; start += STRIDE) {
            int shift = shifts[start / STRIDE];
            long top = shift < PART
                    ? low >>> shift
                            | middle << PART - shift
                            | (shift > 2 * PART - Long.SIZE ? high << 2 * PART - shift : 0)
                    : middle >>> shift - PART | high << 2 * PART - shift;
            for (int position = start, end = Math.min(length, start + STRIDE); position < end; position++) {
                int symbol = (int) (3
                        + (top - tops[node + 1] >> 63)
                        + (top - tops[node + 2] >> 63)
                        + (top - tops[node + 3] >> 63));
                int at = node + symbol;
                symbols[position] = symbol;
                node = next(node, position, symbol);
                top -= tops[at];
                low -= offsets[PARTS * at];
                middle -= offsets[PARTS * at + 1];
                high -= offsets[PARTS * at + 2];
            }
            middle += low >> PART;
            high += middle >> PART;
            low &= MASK;
            middle &= MASK;
            // The estimate is never too low, so a wrong symbol always overdraws the index.
            if (high < 0) {
                return exact.sequence(index, symbols);
            }
        }
        return true;
    }

    @Override
    public void index(int[] symbols, long[] index) {
        long low = 0;
        long middle = 0;
        long high = 0;
        int node = room * SYMBOLS;
        for (int start = 0; start < length; start += STRIDE) {
            for (int position = start, end = Math.min(length, start + STRIDE); position < end; position++) {
                int at = node + symbols[position];
                node = next(node, position, symbols[position]);
                low += offsets[PARTS * at];
                middle += offsets[PARTS * at + 1];
                high += offsets[PARTS * at + 2];
            }
            middle += low >> PART;
            high += middle >> PART;
            low &= MASK;
            middle &= MASK;
        }
        index[0] = (low | middle << PART) & Bits.MASK;
        index[1] = (middle >>> Bits.LIMB - PART | high << 2 * PART - Bits.LIMB) & Bits.MASK;
        index[2] = high >>> 2 * (Bits.LIMB - PART);
    }
}
