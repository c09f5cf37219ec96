package io.fevq.codec.values;

import io.fevq.codec.DataType;
import io.fevq.codec.Digits;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is done last to decoded values: they are held within the range that the array had, and rounded to its decimal digits if it has any. Immutable. */
public final class ValueLimits {
    /** Powers of ten up to this one are exact doubles. */
    public static final int MAX_TEN = 22;

    private static final double[] TENS = IntStream.rangeClosed(0, MAX_TEN)
            .mapToDouble(power -> BigDecimal.TEN.pow(power).doubleValue())
            .toArray();

    private final ValueBits type;
    private final long lowRank;
    private final long highRank;
    private final double low;
    private final double high;
    private final @Nullable Digits digits;

    /** Takes the range's ends as {@link ValueBits#rank}s. */
    public ValueLimits(ValueBits type, long lowRank, long highRank, @Nullable Digits digits) {
        this.type = type;
        this.lowRank = lowRank;
        this.highRank = highRank;
        this.digits = digits;
        low = type.value(type.ofRank(lowRank));
        high = type.value(type.ofRank(highRank));
    }

    public static double ten(int power) {
        return TENS[power];
    }

    public ValueBits type() {
        return type;
    }

    public double low() {
        return low;
    }

    public double high() {
        return high;
    }

    public long lowRank() {
        return lowRank;
    }

    public long highRank() {
        return highRank;
    }

    public double peak() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    /** The most by which rounding to the digits and to the type moves a value. */
    public double rounding() {
        double spacing = type.spacing(peak());
        return (digits == null ? spacing : spacing + StrictMath.pow(10, -decimalsFor(peak(), digits))) / 2;
    }

    /** The ends are values of the type, so rounding to it afterwards stays within them. */
    public double apply(double value) {
        double held = value < low ? low : value <= high ? value : high;
        return digits == null ? held : Math.min(Math.max(rounded(held, digits), low), high);
    }

    public void apply(ValueBuffer values) {
        if (!values.isWide() && digits == null) {
            values.kernels.clamp(
                    values.narrow,
                    values.count(),
                    Kernels.rank(Float.floatToRawIntBits((float) low)),
                    Kernels.rank(Float.floatToRawIntBits((float) high)));
            return;
        }
        double[] wide = values.widened();
        for (int i = 0; i < values.count(); i++) {
            wide[i] = apply(wide[i]);
        }
    }

    /** The pattern of a rank, held within the range. Wide integers need this, since their ends are rounded as doubles. */
    public long patternOfRank(long rank) {
        return type.ofRank(Math.min(Math.max(rank, lowRank), highRank));
    }

    /** The pattern of a decoded value. */
    public long pattern(double value) {
        long pattern = type.pattern(apply(value));
        return type.passesDoubles() ? patternOfRank(type.rank(pattern)) : pattern;
    }

    private static int decimalsFor(double value, Digits digits) {
        if (digits.significant() == 0 || value == 0) {
            return digits.decimals();
        }
        BigDecimal exact = new BigDecimal(value);
        return Math.min(digits.decimals(), digits.significant() - exact.precision() + exact.scale());
    }

    private static double rounded(double value, Digits digits) {
        int decimals = digits.decimals();
        double scaled = decimals <= MAX_TEN ? value * TENS[decimals] : Double.POSITIVE_INFINITY;
        // The usual case, where no significant digit is cut and the product's own rounding cannot cross a half.
        if (Math.abs(scaled) < TENS[digits.significant() == 0 ? 14 : Math.min(14, digits.significant())] - 1
                && Math.abs(scaled - Math.rint(scaled)) < 0.48) {
            return Math.rint(scaled) / TENS[decimals] + 0.0;
        }
        return new BigDecimal(value)
                .setScale(decimalsFor(value, digits), RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    public void write(BitWriter out) {
        out.bits(type.ofRank(lowRank), type.bits());
        out.bits(type.ofRank(highRank), type.bits());
        out.flag(digits != null);
        if (digits != null) {
            out.unsigned(digits.decimals());
            out.unsigned(digits.significant());
        }
    }

    public static ValueLimits read(BitReader in, DataType dataType) {
        ValueBits type = new ValueBits(dataType);
        long lowRank = type.rank(in.bits(type.bits()));
        long highRank = type.rank(in.bits(type.bits()));
        Digits digits =
                in.flag() ? new Digits(in.unsigned(0, 400, "the decimals"), in.unsigned(0, 17, "the digits")) : null;
        ValueLimits limits = new ValueLimits(type, lowRank, highRank, digits);
        MalformedException.require(lowRank <= highRank && Double.isFinite(limits.peak()), "its range is invalid");
        return limits;
    }
}
