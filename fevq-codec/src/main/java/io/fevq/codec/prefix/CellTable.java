package io.fevq.codec.prefix;

import io.fevq.codec.entropy.Frequencies;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.search.Ladder;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The entropy coder's table for one variance class. Its slots hold the symbols in rising order, as many times each as
 * the symbol is likely, so a slot's top bits are uniform and tell roughly how large the value is: they are its cell. A
 * symbol on a border has slots in both cells. Immutable.
 */
public final class CellTable {
    static final int SLOT_BITS = 10;
    static final int MAX_CELL_BITS = 3;

    private static final int SLOTS = 1 << SLOT_BITS;

    /** Marks the entries of symbols that more bits follow. */
    private static final int INCOMPLETE = 1 << 2 * SLOT_BITS;

    private static final int POINT_SHIFT = 2 * SLOT_BITS + 1;
    private static final Map<Integer, CellTable> BUILT = new ConcurrentHashMap<>();

    final int varianceClass;
    final int cellBits;
    final int rawBits;

    /** The two outermost symbols, which stand for all beyond them too. */
    final int lowest;

    final int highest;

    /** By slot, from the top: twice the symbol's point in an odd state, {@link #INCOMPLETE}, its count, and which of its slots this is. */
    final int[] entries = new int[SLOTS];

    /** Multiplies a coefficient before the search, and its point after decoding. */
    final float gain;

    /** How many bits a coefficient's cost rises for each squared step of its size. */
    final double slope;

    /** The mean cost of a coefficient, in bits. */
    final double bits;

    private final int[] starts;
    private final char[] slots = new char[SLOTS];
    private final double[] bitWeights;
    private final double[] guesses;
    private final double power;
    private final double explained;

    static CellTable of(int varianceClass, int cellBits) {
        return BUILT.computeIfAbsent(
                varianceClass * (MAX_CELL_BITS + 1) + cellBits, key -> new CellTable(varianceClass, cellBits));
    }

    private CellTable(int varianceClass, int cellBits) {
        this.varianceClass = varianceClass;
        this.cellBits = cellBits;
        rawBits = Ladder.rawBits(varianceClass);
        double variance = Ladder.variance(varianceClass);
        gain = (float) Math.sqrt((variance - 0.25) / variance);
        slope = Log2.HALF_NAT * gain * gain / variance;
        Frequencies frequencies = Frequencies.of(-Frequencies.MAX_SYMBOLS / 2, Ladder.weights(varianceClass), SLOTS);
        int[] counts = frequencies.counts();
        lowest = frequencies.low();
        highest = frequencies.high();
        starts = new int[counts.length + 1];
        double cost = rawBits;
        for (int i = 0; i < counts.length; i++) {
            starts[i + 1] = starts[i] + counts[i];
            cost += counts[i] * (SLOT_BITS - Log2.of(counts[i]) + (i % (counts.length - 1) == 0 ? 2 : 0)) / SLOTS;
        }
        bits = cost;
        spread(counts);
        bitWeights = new double[cellBits];
        double squares = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            double point = gain * (Math.scalb(2.0 * symbolOf(entries[slot]) + 1, rawBits) - 0.5);
            squares += point * point / SLOTS;
            for (int bit = 0; bit < cellBits; bit++) {
                bitWeights[bit] += (2 * (slot >> SLOT_BITS - 1 - bit & 1) - 1) * point / SLOTS;
            }
        }
        power = squares;
        explained = Arrays.stream(bitWeights).map(weight -> weight * weight).sum();
        guesses = new double[1 << cellBits];
        for (int cell = 0; cell < guesses.length; cell++) {
            for (int bit = 0; bit < cellBits; bit++) {
                guesses[cell] += (2 * (cell >> cellBits - 1 - bit & 1) - 1) * bitWeights[bit];
            }
        }
    }

    /** Interleaves each cell's symbols, so that even the coder's first few symbols cost only their due. */
    private void spread(int[] counts) {
        int size = SLOTS >> cellBits;
        long[] keys = new long[SLOTS];
        for (int i = 0; i < counts.length; i++) {
            for (int slot = starts[i]; slot < starts[i + 1]; slot++) {
                int cell = slot / size;
                int from = Math.max(starts[i], cell * size);
                int share = Math.min(starts[i + 1], (cell + 1) * size) - from;
                keys[slot] = (long) cell << 32 | (2L * (slot - from) + 1) * SLOTS / share << 16 | i;
            }
        }
        Arrays.sort(keys);
        int[] seen = new int[counts.length];
        for (int place = 0; place < size; place++) {
            for (int slot = place; slot < SLOTS; slot += size) {
                int i = (char) keys[slot];
                slots[starts[i] + seen[i]] = (char) slot;
                int mark = rawBits > 0 || i == 0 || i == counts.length - 1 ? INCOMPLETE : 0;
                entries[slot] = 4 * (lowest + i) + 1 << POINT_SHIFT | mark | counts[i] << SLOT_BITS | seen[i]++;
            }
        }
    }

    static int doubledPointOf(int entry) {
        return entry >> POINT_SHIFT;
    }

    static int symbolOf(int entry) {
        return entry >> POINT_SHIFT + 2;
    }

    static boolean isIncomplete(int entry) {
        return (entry & INCOMPLETE) != 0;
    }

    static int countOf(int entry) {
        return entry >> SLOT_BITS & SLOTS - 1;
    }

    static int rankOf(int entry) {
        return entry & SLOTS - 1;
    }

    int count(int symbol) {
        return starts[symbol - lowest + 1] - starts[symbol - lowest];
    }

    int slot(int symbol, int rank) {
        return slots[starts[symbol - lowest] + rank];
    }

    public int cellBits() {
        return cellBits;
    }

    /** The best linear guess at a coefficient, in steps, adds this for a set bit of its cell, counted from the top, and subtracts it for a clear one. */
    public double bitWeight(int bit) {
        return bitWeights[bit];
    }

    /** That guess for the cell in the low bits of a number. */
    double guess(int cell) {
        return guesses[cell & guesses.length - 1];
    }

    /** The mean square of a decoded coefficient, in steps. */
    public double power() {
        return power;
    }

    /** The mean square of the guess. */
    public double explained() {
        return explained;
    }
}
