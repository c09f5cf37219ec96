package io.fevq.codec.entropy;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The escapes of one sequence, in the order in which a coder met them. */
final class Escapes {
    /** Null for the escape of a single symbol. */
    private @Nullable PairTable[] tables = new PairTable[64];

    private int[] firsts = new int[64];
    private int[] seconds = new int[64];
    private int count;

    void clear() {
        count = 0;
    }

    int count() {
        return count;
    }

    /** Notes two numbers, whose meaning is the coder's, and the table if the escape is a pair's. */
    void add(@Nullable PairTable table, int first, int second) {
        if (count == tables.length) {
            tables = Arrays.copyOf(tables, 2 * count);
            firsts = Arrays.copyOf(firsts, 2 * count);
            seconds = Arrays.copyOf(seconds, 2 * count);
        }
        // Storing a reference costs the collector's barrier.
        if (!Objects.equals(tables[count], table)) {
            tables[count] = table;
        }
        firsts[count] = first;
        seconds[count++] = second;
    }

    @Nullable
    PairTable table(int escape) {
        return tables[escape];
    }

    int first(int escape) {
        return firsts[escape];
    }

    int second(int escape) {
        return seconds[escape];
    }
}
