package io.fevq.shaping;

import java.math.BigInteger;

/**
 * How many <em>tails</em> can follow each position with each room left, which is all that lexicographic indexing needs.
 * Indices are {@link Bits limbs}, with at least two to spare. Immutable.
 */
sealed interface IndexTable permits ExactTable, RoundedTable, ShortTable {
    BigInteger tails(int position, int room);

    /** Finds the sequence of an index, which is destroyed, and returns whether there is one. */
    boolean sequence(long[] index, int[] symbols);

    /** Adds a member's index to zeroed limbs. */
    void index(int[] symbols, long[] index);
}
