package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.bounded.Lattice;
import io.fevq.codec.bounded.PaletteScheme;
import io.fevq.codec.bounded.PatternScheme;
import io.fevq.codec.bounded.RampScheme;
import io.fevq.codec.context.NeighborCoder;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.values.PatternSet;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Builds the schemes that could hold an array without loss, leaving out those that a quick look shows to be far too large. */
final class ExactSchemes {
    /** A fitted predictor seldom saves more bits than this on the better of the simple ones. */
    private static final int PREDICTION_GAIN = 9;

    /** A lattice must hold all but one in this many of the sampled values. */
    private static final int OFF_LATTICE = 64;

    /** Neighbours seldom bring a palette's code under this share of what its new values take. */
    private static final double PALETTE_GAIN = 0.7;

    private static final int PART = 1 << 16;

    /** The quick look at residuals takes this many of every so many sampled values. */
    private static final int PIECE = 64;

    private static final int PIECE_STRIDE = 256;

    private final ScannedArray array;
    private final PatternSample sample;
    private final ValueBits type;
    private final double bits;
    private final List<PatternScheme> schemes = new ArrayList<>();

    private ExactSchemes(ScannedArray array, PatternSample sample, double bits) {
        this.array = array;
        this.sample = sample;
        this.bits = bits;
        type = sample.type;
    }

    /** Those that might need no more than so many bits for each unmasked value. */
    static List<PatternScheme> build(ScannedArray array, PatternSample sample, double bits) throws IOException {
        ExactSchemes builder = new ExactSchemes(array, sample, bits);
        builder.addRamps();
        builder.addPalettes();
        builder.addPredicted();
        return builder.schemes;
    }

    /** Programs make a ramp from its two ends, or from a step that is short in decimals. */
    private void addRamps() throws IOException {
        ArrayInfo info = array.info();
        if (type.isInteger()
                || GridLayouts.axesOf(info).length > 1
                || sample.patterns.length < 3
                || !sample.isMonotonic()) {
            return;
        }
        double[] ends = {valueAt(0), valueAt(1), valueAt(info.values() - 1)};
        double step = (ends[2] - ends[0]) / (double) (info.values() - 1);
        double slack = Math.abs(step) / 100 + 4 * type.spacing(array.range().peak());
        if (Double.isFinite(step)
                && Double.isFinite(ends[1] - ends[0])
                && IntStream.range(0, sample.patterns.length)
                        .allMatch(
                                i -> Math.abs(ends[0] + (double) sample.places[i] * step - sample.value(i)) <= slack)) {
            Layout layout = ArrayProfile.runsOf(array, 1);
            schemes.add(new RampScheme(layout, type, ends[0], step));
            schemes.add(new RampScheme(layout, type, ends[0], ends[1] - ends[0]));
            schemes.add(new RampScheme(layout, type, shortened(ends[0]), shortened(step)));
        }
    }

    private double valueAt(long index) throws IOException {
        RawValues one = new RawValues(array.info().type(), 1);
        one.read(array.source(), index, 0, 1);
        return type.value(one.pattern(0));
    }

    private static double shortened(double value) {
        return new BigDecimal(value).round(new MathContext(6)).doubleValue();
    }

    private void addPalettes() throws IOException {
        if (!sample.hasFewValues(NeighborCoder.MAX_SYMBOLS) || PALETTE_GAIN * newValueBits() > bits) {
            return;
        }
        ValueLimits range = array.range();
        long span = range.highRank() - range.lowRank();
        boolean dense =
                type.isInteger() && span >= 0 && span < Math.min(NeighborCoder.MAX_SYMBOLS, 2 * sample.distinct);
        long[] ranks = dense
                ? LongStream.rangeClosed(range.lowRank(), range.highRank()).toArray()
                : allRanks();
        if (ranks.length > 0) {
            Layout layout = GridLayouts.of(array, 3);
            schemes.add(new PaletteScheme(layout, type, ranks, true));
            schemes.add(new PaletteScheme(layout, type, ranks, false));
        }
    }

    /** The bits a value that those take which repeat neither neighbour, by their own frequencies. */
    private double newValueBits() {
        long[] fresh = IntStream.range(1, sample.patterns.length)
                .filter(i -> sample.patterns[i] != sample.patterns[i - 1] && sample.patterns[i] != sample.above[i])
                .mapToLong(i -> sample.patterns[i])
                .sorted()
                .toArray();
        double sum = 0;
        for (int start = 0, end = 0; start < fresh.length; start = end) {
            while (end < fresh.length && fresh[end] == fresh[start]) {
                end++;
            }
            sum += (end - start) * Log2.of((double) fresh.length / (end - start));
        }
        return sum / sample.patterns.length;
    }

    /** The ranks of all unmasked values, or none if they are too many. */
    private long[] allRanks() throws IOException {
        long values = array.info().values();
        RawValues raw = new RawValues(array.info().type(), (int) Math.min(PART, values));
        MaskReader mask = new MaskReader(array.scan().mask(), values);
        boolean[] masked = new boolean[(int) Math.min(PART, values)];
        PatternSet set = new PatternSet();
        for (long first = 0; first < values && !set.isFull(); first += PART) {
            int count = (int) Math.min(PART, values - first);
            raw.read(array.source(), first, 0, count);
            mask.flag(first, count, masked, 0);
            for (int i = 0; i < count; i++) {
                if (!masked[i]) {
                    set.add(raw.pattern(i));
                }
            }
        }
        return set.isFull()
                ? new long[0]
                : set.patterns().map(type::rank).sorted().toArray();
    }

    private void addPredicted() {
        List<Lattice> lattices =
                new ArrayList<>(List.of(new Lattice(type.isInteger() ? Lattice.Kind.WHOLE : Lattice.Kind.BITS, 1, 0)));
        if (!type.isInteger()) {
            binary().ifPresent(lattices::add);
            decimal().ifPresent(lattices::add);
        }
        for (Lattice lattice : lattices) {
            if (simpleResidualBits(lattice) - PREDICTION_GAIN <= bits) {
                schemes.addAll(BoundedSchemes.predicted(array, lattice, 1));
            }
        }
    }

    /** The multiples of the lowest bit that any sampled value has set, as of floats that were integers or lie within a few octaves. */
    private Optional<Lattice> binary() {
        int lowest = Double.MAX_EXPONENT;
        for (int i = 0; i < sample.patterns.length; i++) {
            double value = sample.value(i);
            int zeros = Long.numberOfTrailingZeros(Double.doubleToRawLongBits(value) | 1L << 52);
            lowest = value == 0 ? lowest : Math.min(lowest, Math.getExponent(value) - 52 + zeros);
        }
        boolean fits =
                lowest > Double.MIN_EXPONENT && Math.getExponent(array.range().peak()) - lowest < 60;
        return fits ? Optional.of(new Lattice(Lattice.Kind.UNIFORM, Math.scalb(1.0, lowest), 0)) : Optional.empty();
    }

    /** The fewest decimals that the sampled values have, if the type could hold more. */
    private Optional<Lattice> decimal() {
        double peak = array.range().peak();
        for (int decimals = 1;
                decimals <= ValueLimits.MAX_TEN && type.spacing(peak) * ValueLimits.ten(decimals) < 0.5;
                decimals++) {
            double ten = ValueLimits.ten(decimals);
            int misses = 0;
            for (int i = 0; i < sample.patterns.length && misses <= sample.patterns.length / OFF_LATTICE; i++) {
                misses += type.pattern(Math.rint(sample.value(i) * ten) / ten) == sample.patterns[i] ? 0 : 1;
            }
            if (misses <= sample.patterns.length / OFF_LATTICE) {
                return Optional.of(new Lattice(Lattice.Kind.DECIMAL, decimals, 0));
            }
        }
        return Optional.empty();
    }

    /** The mean length of what the best of four simple predictors leaves, in one of every few pieces of the sample. */
    private double simpleResidualBits(Lattice lattice) {
        long[] own = new long[PIECE];
        long[] above = new long[PIECE];
        long[] patterns = new long[PIECE];
        int[] signs = new int[PIECE];
        long[] lengths = new long[4];
        int seen = 0;
        for (int from = 0; from < sample.patterns.length; from += PIECE_STRIDE) {
            int count = Math.min(PIECE, sample.patterns.length - from);
            System.arraycopy(sample.patterns, from, patterns, 0, count);
            lattice.toNumbers(patterns, count, type, own, signs);
            System.arraycopy(sample.above, from, patterns, 0, count);
            lattice.toNumbers(patterns, count, type, above, signs);
            for (int i = 2; i < count; i++) {
                long rise = own[i] - own[i - 1];
                lengths[0] += lengthOf(rise);
                lengths[1] += lengthOf(rise - (own[i - 1] - own[i - 2]));
                lengths[2] += lengthOf(own[i] - above[i]);
                lengths[3] += lengthOf(rise - (above[i] - above[i - 1]));
            }
            seen += count;
        }
        return (double) Arrays.stream(lengths).min().orElseThrow() / Math.max(1, seen);
    }

    private static int lengthOf(long residual) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.abs(residual));
    }
}
