package io.fevq.codec.values;

import io.fevq.codec.context.NeighborCoder;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The different bit patterns seen, until they are more than a palette holds. */
public final class PatternSet {
    private static final int SLOT_BITS = 12;

    private final long[] slots = new long[1 << SLOT_BITS];
    private final boolean[] taken = new boolean[slots.length];
    private int size;

    public void add(long pattern) {
        int slot = (int) (pattern * 0x9E3779B97F4A7C15L >>> -SLOT_BITS);
        while (taken[slot] && slots[slot] != pattern) {
            slot = slot + 1 & slots.length - 1;
        }
        if (!taken[slot] && !isFull()) {
            taken[slot] = true;
            slots[slot] = pattern;
            size++;
        }
    }

    public boolean isFull() {
        return size > NeighborCoder.MAX_SYMBOLS;
    }

    public int size() {
        return size;
    }

    public LongStream patterns() {
        return IntStream.range(0, slots.length).filter(slot -> taken[slot]).mapToLong(slot -> slots[slot]);
    }
}
