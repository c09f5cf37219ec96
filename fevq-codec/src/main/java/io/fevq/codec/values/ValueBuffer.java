package io.fevq.codec.values;

import io.fevq.codec.DataType;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.search.Step;
import org.jspecify.annotations.Nullable;

/**
 * A reusable run of values, as floats where the type and the magnitudes allow (narrow), and otherwise as doubles
 * (wide). The coder itself always works on floats near one; this class removes the center and the scale first, at
 * whatever precision that needs.
 */
public final class ValueBuffer {
    /** What the centering methods return in place of an exponent when nothing is left to code. */
    public static final int SILENT = Integer.MIN_VALUE;

    /** Floats within this factor of one can be squared and summed without leaving the float range. */
    static final float SAFE = 0x1p30f;

    private static final int MAX_NARROW_STEP = 90;

    final Kernels kernels;
    final float[] narrow;
    double[] wide;
    private final boolean narrowType;
    private final boolean javaType;
    private final int capacity;
    private final int[] surveyed = new int[3];
    private boolean isWide;
    private int count;

    public ValueBuffer(DataType type, int capacity, Kernels kernels) {
        this.kernels = kernels;
        this.capacity = capacity;
        narrowType = isNarrow(type);
        javaType = type.valueType().equals(DataType.FLOAT32) || type.valueType().equals(DataType.FLOAT64);
        narrow = new float[narrowType ? capacity : 0];
        wide = new double[narrowType ? 0 : capacity];
    }

    /** Whether a float holds every value of the type. */
    public static boolean isNarrow(DataType type) {
        return type.valueType().bits() <= (type.isInteger() ? 24 : 32);
    }

    /** Prepares to load this many values in the type's own precision. */
    public void reset(int count) {
        this.count = count;
        isWide = !narrowType;
    }

    /** Prepares for this many doubles and returns the array to put them in. */
    public double[] resetWide(int count) {
        this.count = count;
        isWide = true;
        if (wide.length < capacity) {
            wide = new double[capacity];
        }
        return wide;
    }

    /** Switches to doubles and returns them. */
    public double[] widened() {
        if (!isWide) {
            resetWide(count);
            for (int i = 0; i < count; i++) {
                wide[i] = narrow[i];
            }
        }
        return wide;
    }

    /** Switches back to floats, if the type is narrow. */
    public void narrowed() {
        for (int i = 0; isWide && narrowType && i < count; i++) {
            narrow[i] = getFloat(i);
        }
        isWide = !narrowType;
    }

    public int count() {
        return count;
    }

    boolean isWide() {
        return isWide;
    }

    /** Whether storing these values in their type would leave them as they are. */
    public boolean isAsStored() {
        return javaType && isWide != narrowType;
    }

    public double get(int index) {
        return isWide ? wide[index] : narrow[index];
    }

    /** The value as a float, clamped if it is finite. */
    float getFloat(int index) {
        if (!isWide) {
            return narrow[index];
        }
        float value = (float) wide[index];
        return Float.isInfinite(value) && Double.isFinite(wide[index]) ? Math.copySign(Float.MAX_VALUE, value) : value;
    }

    public void copyTo(float[] out, int at) {
        if (!isWide) {
            System.arraycopy(narrow, 0, out, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            out[at + i] = getFloat(i);
        }
    }

    /** Takes floats, in the type's own precision. */
    public void copyFrom(float[] in, int at, int count) {
        reset(count);
        if (!isWide) {
            System.arraycopy(in, at, narrow, 0, count);
        }
        for (int i = 0; isWide && i < count; i++) {
            wide[i] = in[at + i];
        }
    }

    /** The sum of squares of some values, which may overflow. */
    public double energy(int from, int length) {
        double energy = isWide ? 0 : kernels.energy(narrow, from, length);
        for (int i = from; isWide && i < from + length; i++) {
            energy += wide[i] * wide[i];
        }
        return energy;
    }

    public void scale(int from, int length, float factor) {
        if (!isWide) {
            kernels.affine(narrow, from, narrow, from, length, factor, 0);
        }
        for (int i = from; isWide && i < from + length; i++) {
            wide[i] *= factor;
        }
    }

    /** The largest magnitude; NaN if there is one. */
    public double peak() {
        if (!isWide) {
            return kernels.peak(narrow, 0, count);
        }
        long most = 0;
        for (int i = 0; i < count; i++) {
            most = Math.max(most, Double.doubleToRawLongBits(wide[i]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(most);
    }

    /** Finds the least value, the greatest and the number of zeros. If any is NaN, so is one of the first two. */
    public void survey(double[] result) {
        if (!isWide) {
            kernels.survey(narrow, count, surveyed);
            result[0] = Float.intBitsToFloat(Kernels.rank(surveyed[0]));
            result[1] = Float.intBitsToFloat(Kernels.rank(surveyed[1]));
            result[2] = surveyed[2];
            return;
        }
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        int zeros = 0;
        for (int i = 0; i < count; i++) {
            long bits = Double.doubleToRawLongBits(wide[i]);
            long rank = bits ^ bits >> 63 >>> 1;
            least = Math.min(least, rank);
            most = Math.max(most, rank);
            zeros += (int) ((bits & Long.MAX_VALUE) - 1 >>> 63);
        }
        result[0] = Double.longBitsToDouble(least ^ least >> 63 >>> 1);
        result[1] = Double.longBitsToDouble(most ^ most >> 63 >>> 1);
        result[2] = zeros;
    }

    /** Sets the skipped values to zero. */
    public void clear(boolean[] skip) {
        for (int i = 0; i < count; i++) {
            if (skip[i] && isWide) {
                wide[i] = 0;
            } else if (skip[i]) {
                narrow[i] = 0;
            }
        }
    }

    /** Writes the values less the center, zero where skipped, in units of two to the power returned. */
    public int centered(Center center, boolean @Nullable [] skip, float[] out, ValueBuffer scratch) {
        if (!isWide) {
            center.subtract(narrow, out, count, kernels);
            for (int i = 0; skip != null && i < count; i++) {
                out[i] = skip[i] ? 0 : out[i];
            }
            float peak = kernels.peak(out, 0, count);
            if (peak == 0 || peak > 1 / SAFE && peak < SAFE) {
                return peak == 0 ? SILENT : 0;
            }
        }
        center.fill(scratch.resetWide(count), count);
        return less(scratch, skip, out);
    }

    /** Writes these values less the others, zero where skipped, in units of two to the power returned. */
    public int less(ValueBuffer other, boolean @Nullable [] skip, float[] out) {
        double[] subtrahends = other.widened();
        double peak = 0;
        for (int i = 0; i < count; i++) {
            double size = skip != null && skip[i] ? 0 : Math.abs(get(i) - subtrahends[i]);
            peak = size > peak ? size : peak;
        }
        if (peak == 0) {
            return SILENT;
        }
        // Halving first keeps the difference of two huge values finite.
        double guard = peak > 0x1p1000 ? 0.5 : 1;
        int exponent = Math.min(Math.getExponent(peak), Double.MAX_EXPONENT);
        double factor = Math.scalb(1 / guard, -exponent);
        for (int i = 0; i < count; i++) {
            out[i] = skip != null && skip[i] ? 0 : (float) ((get(i) * guard - subtrahends[i] * guard) * factor);
        }
        return exponent;
    }

    /** Sets the values to the center alone. */
    public void set(Center center, int count) {
        center.fill(resetWide(count), count);
    }

    /** Sets the values to the center plus so many steps. */
    public void set(Center center, float[] steps, Step step, int count) {
        if (narrowType && Math.abs(step.exponent()) <= MAX_NARROW_STEP && center.isModest()) {
            reset(count);
            center.add(steps, (float) Math.scalb(step.mantissa(), step.exponent()), narrow, count, kernels);
        } else {
            set(center, count);
            add(steps, step);
        }
    }

    /** Adds so many steps to each value, clamping to the finite range. */
    public void add(float[] steps, Step step) {
        double[] values = widened();
        double first = Math.scalb(step.mantissa(), step.exponent() >> 1);
        double second = Math.scalb(1.0, step.exponent() - (step.exponent() >> 1));
        for (int i = 0; i < count; i++) {
            double sum = values[i] + steps[i] * first * second;
            values[i] = Math.abs(sum) <= Double.MAX_VALUE ? sum : Math.copySign(Double.MAX_VALUE, sum);
        }
    }
}
