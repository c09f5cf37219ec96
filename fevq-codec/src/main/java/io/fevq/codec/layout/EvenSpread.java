package io.fevq.codec.layout;

/** Samples that lie all over an array. */
public final class EvenSpread {
    /** The fractional part of the golden ratio, whose multiples never fall into a period. */
    private static final double GOLDEN = 0.6180339887498949;

    private EvenSpread() {}

    /** Picks one of each {@code total / count} items, at an offset that varies so as not to lock onto a period. */
    public static long pick(long index, long count, long total) {
        long from = (long) ((double) index * (double) total / (double) count);
        long to = Math.min(total, (long) ((double) (index + 1) * (double) total / (double) count));
        return from + (long) ((0.5 + (double) index * GOLDEN) % 1 * (double) (to - from));
    }
}
