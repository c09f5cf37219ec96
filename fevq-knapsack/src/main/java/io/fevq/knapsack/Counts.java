package io.fevq.knapsack;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one solve did, counted as it ran. Working out the losses and checking the input are not part of it. */
public final class Counts {
    /** What is counted. */
    public enum Kind {
        /** Additions and subtractions. */
        ADDITIONS,
        /** Comparisons. */
        COMPARISONS,
        /** Multiplications. */
        MULTIPLICATIONS,
        /** Divisions. */
        DIVISIONS,
        /** Variables brought into the basis, or stages of the Viterbi search. */
        ITERATIONS,
        /** Iterations that only changed a group's key variable. */
        SIMPLE_EXCHANGES,
        /** Exchanges of the key and the non-key variable just before a pivot. */
        PIVOT_EXCHANGES,
        /** Changes of the 2 by 2 basis. */
        PIVOTS,
        /** Words of memory: the losses and all working arrays. */
        WORDS,
        /** States of the Viterbi search. */
        STATES
    }

    private final long[] counts = new long[Kind.values().length];

    Counts() {}

    void add(Kind kind, long times) {
        counts[kind.ordinal()] += times;
    }

    /** Returns one count. */
    public long get(Kind kind) {
        return counts[kind.ordinal()];
    }

    @Override
    public String toString() {
        return Stream.of(Kind.values())
                .map(kind -> kind + "=" + get(kind))
                .collect(Collectors.joining(", ", "Counts[", "]"));
    }
}
