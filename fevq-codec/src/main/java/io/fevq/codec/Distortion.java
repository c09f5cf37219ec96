package io.fevq.codec;

import io.fevq.codec.stream.ArrayComparison;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;
import java.util.OptionalDouble;

/** How far one array is from another, over the places where the original has an ordinary value. Immutable. */
public final class Distortion {
    /** No values and no error. */
    public static final Distortion NONE = new Distortion(new ErrorSum());

    private final ErrorSum sum;

    Distortion(ErrorSum sum) {
        this.sum = sum;
    }

    /**
     * Compares two numeric arrays with the same number of values.
     *
     * @param missing a value that counts as absent, like NaN and the infinities
     */
    public static Distortion between(ArraySource original, ArraySource other, OptionalDouble missing)
            throws IOException {
        ArrayInfo a = original.info();
        ArrayInfo b = other.info();
        if (a.values() != b.values() || !a.type().isNumeric() || !b.type().isNumeric()) {
            throw new IllegalArgumentException("cannot compare " + a + " with " + b);
        }
        return new Distortion(ArrayComparison.of(original, other, missing));
    }

    /** Returns the distortion of both sets of values taken together. */
    public Distortion plus(Distortion other) {
        ErrorSum total = new ErrorSum();
        total.add(sum);
        total.add(other.sum);
        return new Distortion(total);
    }

    /** Returns ten times the decimal logarithm of the original's energy over the error's; infinite without error. */
    public double snrDb() {
        return sum.snrDb();
    }

    /** Returns the SNR against the original's variance, which a large offset does not flatter. */
    public double varianceSnrDb() {
        return sum.varianceSnrDb();
    }

    /** Returns the largest absolute error of any value. */
    public double maxError() {
        return sum.maxError();
    }

    /** Returns at how many places one array has NaN, an infinity or the missing value and the other does not agree. */
    public long mismatches() {
        return sum.mismatches();
    }

    @Override
    public String toString() {
        return (maxError() == 0 ? "exact" : "SNR " + (float) snrDb() + " dB, largest error " + maxError())
                + (mismatches() == 0 ? "" : ", " + mismatches() + " mismatches");
    }
}
