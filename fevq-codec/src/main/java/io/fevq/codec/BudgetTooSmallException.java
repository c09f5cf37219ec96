package io.fevq.codec;

import java.math.BigDecimal;

/** Thrown when the budget cannot even hold the header, the masks and the exact arrays, or all values within a bound. */
public final class BudgetTooSmallException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The least size that would do. */
    private final long leastBytes;

    /** The least rate that would do. */
    private final double leastBits;

    /** Reports the least size and rate that would do. */
    public BudgetTooSmallException(long leastBytes, double leastBits) {
        super("the budget is too small for the header and what must be kept exactly or within a bound;"
                + " the least that would do is "
                + leastBytes + " bytes"
                + (leastBits > 0
                        ? ", or "
                                + BigDecimal.valueOf(leastBits)
                                        .stripTrailingZeros()
                                        .toPlainString() + " bits a value"
                        : ""));
        this.leastBytes = leastBytes;
        this.leastBits = leastBits;
    }

    /** Returns the least size that {@link Compressor#atSize} accepts for this data. */
    public long leastBytes() {
        return leastBytes;
    }

    /** Returns the least rate that {@link Compressor#atBits} accepts for this data; zero if any would do. */
    public double leastBits() {
        return leastBits;
    }
}
