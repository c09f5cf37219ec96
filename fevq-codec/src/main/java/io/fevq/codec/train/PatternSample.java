package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.values.PatternSet;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A few short stretches of an array as bit patterns, each with those one row of its last axis earlier. Enough to tell what kind of values it has. */
public final class PatternSample {
    private static final int STRETCHES = 16;
    private static final int STRETCH = 256;

    /** The unmasked patterns, in the array's order. */
    final long[] patterns;

    /** Where each lies in the array. */
    final long[] places;

    /** The pattern a row before each; the pattern itself in the first row. */
    final long[] above;

    final ValueBits type;
    final int distinct;

    public PatternSample(ScannedArray array) throws IOException {
        ArrayInfo info = array.info();
        type = new ValueBits(info.type());
        long[] axes = GridLayouts.axesOf(info);
        long width = axes.length > 1 ? axes[axes.length - 1] : 2;
        long available = (info.values() + STRETCH - 1) / STRETCH;
        RawValues raw = new RawValues(info.type(), 2 * STRETCH);
        MaskReader mask = new MaskReader(array.scan().mask(), info.values());
        boolean[] masked = new boolean[STRETCH];
        long[][] found = new long[3][(int) Math.min(info.values(), STRETCHES * STRETCH)];
        int count = 0;
        for (long index = 0, total = Math.min(available, STRETCHES); index < total; index++) {
            long first = EvenSpread.pick(index, total, available) * STRETCH;
            int length = (int) Math.min(STRETCH, info.values() - first);
            raw.read(array.source(), first, 0, length);
            raw.read(array.source(), first < width ? first : first - width, STRETCH, length);
            mask.flag(first, length, masked, 0);
            for (int i = 0; i < length; i++) {
                found[0][count] = raw.pattern(i);
                found[1][count] = first + i;
                found[2][count] =
                        raw.pattern(first >= width ? STRETCH + i : i >= width ? i - (int) width : Math.max(0, i - 1));
                count += masked[i] ? 0 : 1;
            }
        }
        int kept = count;
        Arrays.setAll(found, i -> found[i].length == kept ? found[i] : Arrays.copyOf(found[i], kept));
        patterns = found[0];
        places = found[1];
        above = found[2];
        PatternSet set = new PatternSet();
        for (int i = 0; i < count && !set.isFull(); i++) {
            set.add(patterns[i]);
        }
        distinct = set.size();
    }

    double value(int index) {
        return type.value(patterns[index]);
    }

    /** Whether the values never turn back, and do change. */
    public boolean isMonotonic() {
        boolean rises = false;
        boolean falls = false;
        for (int i = 1; i < patterns.length && !(rises && falls); i++) {
            rises |= type.rank(patterns[i]) > type.rank(patterns[i - 1]);
            falls |= type.rank(patterns[i]) < type.rank(patterns[i - 1]);
        }
        return rises != falls;
    }

    public boolean isWhole() {
        return IntStream.range(0, patterns.length).allMatch(i -> value(i) == Math.rint(value(i)));
    }

    /** Whether there are at most so many different values, and most repeat. */
    public boolean hasFewValues(int most) {
        return distinct <= most && 2 * distinct <= patterns.length;
    }

    /** Whether zeros are so many times as common as the values next to them. A value that shows once stands for none at all. */
    public boolean zerosStandOut(double shareOfZeros, int times) {
        double[] values = IntStream.range(0, patterns.length)
                .mapToDouble(this::value)
                .filter(value -> value != 0)
                .toArray();
        double nearest = Arrays.stream(values).map(Math::abs).min().orElse(0);
        long beside = Math.max(
                Arrays.stream(values).filter(value -> value == nearest).count(),
                Arrays.stream(values).filter(value -> value == -nearest).count());
        return shareOfZeros * patterns.length > times * (beside - 1);
    }

    /** Whether the values gather about evenly around one middle. Evenly spread ones have a kurtosis of 1.8, and Gaussian ones of 3. */
    public boolean isBellShaped() {
        double mean = IntStream.range(0, patterns.length)
                .mapToDouble(this::value)
                .average()
                .orElse(0);
        double[] moments = new double[3];
        for (int i = 0; i < patterns.length; i++) {
            double offset = value(i) - mean;
            double square = offset * offset;
            moments[0] += square / patterns.length;
            moments[1] += square * offset / patterns.length;
            moments[2] += square * square / patterns.length;
        }
        return distinct > 4
                && moments[2] > 2.5 * moments[0] * moments[0]
                && Math.abs(moments[1]) < 0.8 * moments[0] * Math.sqrt(moments[0]);
    }
}
