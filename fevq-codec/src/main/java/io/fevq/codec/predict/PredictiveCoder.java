package io.fevq.codec.predict;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.context.Activity;
import io.fevq.codec.context.NumberDecoder;
import io.fevq.codec.context.NumberEncoder;
import io.fevq.codec.layout.Volume;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Codes a block of whole numbers, each to within half an odd step; at a step of one, exactly. For one thread.
 */
public final class PredictiveCoder {
    /** A block's numbers are predicted in at most this many bits. At a step of one, lower bits beyond those are sent as they are; at another there must be none. */
    public static final int MAX_BITS = 45;

    /** A signal's channel gets new weights after this many samples. */
    private static final int STRETCH = 1024;

    /** A block's center is sent in this many bits, as a share of its range. */
    private static final int CENTER_BITS = 8;

    /** The mean magnitude of this many residuals is sent, for the contexts to start from. */
    private static final int FIRST_RESIDUALS = 16;

    private final long step;
    private final int rate;
    private final PaddedGrid grid;
    private final RowPredictor predictor;
    private final Weights[] weights = new Weights[Stencil.GRID_KINDS];
    private final Activity activity = new Activity();
    private final long[] residuals;
    private final BitWriter weightBits = new BitWriter();
    private final NumberDecoder decoder = new NumberDecoder();
    private @Nullable Encoding encoding;

    /** A number is the base, plus the unit times: its place in the grid plus the center, above its raw bits. */
    private long base;

    private long unit;
    private int rawBits;
    private long center;

    /** What only an encoder needs. */
    private record Encoding(NumberEncoder numbers, WeightFitter fitter, short[] contexts) {}

    /**
     * Makes a coder.
     *
     * @param signal whether rows are channels with a long memory, rather than part of a grid
     * @param rate how quickly the residuals' magnitudes are forgotten, in sixteenths
     */
    public PredictiveCoder(boolean signal, long step, int rate, int capacity) {
        this.step = step;
        this.rate = rate;
        grid = new PaddedGrid(signal);
        predictor = new RowPredictor(grid, step);
        residuals = new long[capacity];
        Arrays.setAll(weights, kind -> new Weights());
    }

    /** Writes the numbers that are not skipped, of which there is one at least, and replaces them by the decoded ones. */
    public void encode(long[] numbers, boolean @Nullable [] skip, Volume volume, BitWriter out) {
        int count = volume.values();
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            if (skip == null || !skip[i]) {
                least = Math.min(least, numbers[i]);
                most = Math.max(most, numbers[i]);
            }
        }
        boolean flat = Long.compareUnsigned(most - least, step) < 0;
        out.flag(flat);
        if (flat) {
            out.wideSigned(least + (most - least) / 2);
            Arrays.fill(numbers, 0, count, least + (most - least) / 2);
            return;
        }
        base = Math.floorDiv(least, step) * step;
        unit = step == 1 ? commonDivisor(numbers, skip, count) : 1;
        long range = Long.divideUnsigned(most - base, unit);
        rawBits = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(range) - MAX_BITS);
        long steps = ((range >>> rawBits) + step - 1) / step;
        out.wideSigned(base / step);
        out.unsigned(unit - 1);
        out.unsigned(rawBits);
        out.wide(steps);
        grid.shape(volume);
        load(numbers, skip, steps * step, out);
        if (encoding == null) {
            encoding = new Encoding(new NumberEncoder(), new WeightFitter(), new short[residuals.length]);
        }
        encodeResiduals(encoding, skip, out);
        for (int i = 0; rawBits > 0 && i < count; i++) {
            out.write(Long.divideUnsigned(numbers[i] - base, unit), skip != null && skip[i] ? 0 : rawBits);
        }
        if (step > 1) {
            unload(numbers);
        }
    }

    /** What all differences from the base are multiples of, as when sound was widened from fewer bits. */
    private long commonDivisor(long[] numbers, boolean @Nullable [] skip, int count) {
        long divisor = 0;
        for (int i = 0; i < count && divisor != 1; i++) {
            for (long rest = skip != null && skip[i] ? 0 : numbers[i] - base; rest != 0; ) {
                long next = Long.remainderUnsigned(divisor, rest);
                divisor = rest;
                rest = next;
            }
        }
        return divisor >>> MAX_BITS == 0 ? divisor : 1;
    }

    private void load(long[] numbers, boolean @Nullable [] skip, long range, BitWriter out) {
        double sum = 0;
        int live = 0;
        for (int line = 0, i = 0; line < grid.lines(); line++) {
            for (int at = grid.start(line), end = at + grid.width; at < end; at++, i++) {
                if (skip == null || !skip[i]) {
                    grid.numbers[at] =
                            (unit == 1 ? numbers[i] - base : Long.divideUnsigned(numbers[i] - base, unit)) >>> rawBits;
                    sum += (double) grid.numbers[at];
                    live++;
                }
            }
        }
        int share =
                (int) Math.min((1 << CENTER_BITS) - 1, Math.rint(Math.scalb(sum / live / (double) range, CENTER_BITS)));
        out.write(share, CENTER_BITS);
        setCenter(range, share);
        for (int line = 0, i = 0; line < grid.lines(); line++) {
            grid.open(line);
            for (int at = grid.start(line), end = at + grid.width; at < end; at++, i++) {
                grid.numbers[at] = skip != null && skip[i] ? grid.numbers[at - 1] : grid.numbers[at] - center;
            }
            grid.close(line);
        }
    }

    private void setCenter(long range, int share) {
        center = range * share >> CENTER_BITS;
        predictor.limit(-center, range - center);
    }

    private void unload(long[] numbers) {
        for (int line = 0, i = 0; line < grid.lines(); line++) {
            for (int at = grid.start(line), end = at + grid.width; at < end; at++, i++) {
                numbers[i] = base + unit * (grid.numbers[at] + center << rawBits);
            }
        }
    }

    private boolean hasKind(int kind) {
        return (kind < 2 || grid.planes > 1) && (kind % 2 == 0 || grid.rows > 1);
    }

    private void encodeResiduals(Encoding tools, boolean @Nullable [] skip, BitWriter out) {
        for (int kind = 0; !grid.signal && kind < weights.length; kind++) {
            if (hasKind(kind)) {
                tools.fitter.fitGrid(grid, kind, skip, step, weights[kind]);
            }
        }
        weightBits.clear();
        predict(skip, tools.fitter, weightBits, null);
        int count = grid.lines() * grid.width;
        long sum = 0;
        for (int i = 0; i < Math.min(count, FIRST_RESIDUALS); i++) {
            sum += skip != null && skip[i] ? 0 : Math.abs(residuals[i]);
        }
        int firstBits = Long.SIZE - Long.numberOfLeadingZeros(sum / FIRST_RESIDUALS);
        out.unsigned(firstBits, 1);
        startActivity(firstBits);
        activity.contexts(residuals, 0, skip, false, tools.contexts);
        tools.numbers.plan(residuals, tools.contexts, count);
        tools.numbers.write(residuals, tools.contexts, count, out);
        weightBits.appendTo(out);
    }

    /** A signal's channels follow one another as one long row. */
    private void startActivity(int firstBits) {
        long start = 1L << firstBits + Activity.FRACTION_BITS - 1;
        if (grid.signal) {
            activity.start(1, 1, grid.lines() * grid.width, rate, start);
        } else {
            activity.start(grid.planes, grid.rows, grid.width, rate, start);
        }
    }

    /** Goes through all rows. A kind's weights are written, or read, before its first row, and a signal's before each stretch. */
    private void predict(
            boolean @Nullable [] skip, @Nullable WeightFitter fitter, BitWriter out, @Nullable BitReader in) {
        int stretch = grid.signal ? STRETCH : grid.width;
        for (int line = 0, known = 0; line < grid.lines(); line++) {
            int kind = grid.signal ? 0 : Stencil.gridKind(line / grid.rows, line % grid.rows);
            Stencil stencil = grid.signal ? Stencil.ofSignal(line) : Stencil.ofGrid(kind);
            grid.open(line);
            for (int from = 0; from < grid.width; from += stretch) {
                int to = Math.min(grid.width, from + stretch);
                if (grid.signal && fitter != null) {
                    fitter.fitSignal(grid, line, from, to, step, weights[0]);
                }
                if (grid.signal || (known >> kind & 1) == 0) {
                    known |= 1 << kind;
                    if (in != null) {
                        weights[kind].read(in, stencil);
                    } else {
                        weights[kind].write(out);
                    }
                }
                predictor.run(line, from, to, stencil, weights[kind], residuals, skip, in == null);
            }
            grid.close(line);
        }
    }

    /** Reads the numbers that are not skipped. The reader needs {@link NumberDecoder#overrun} bytes after its end. */
    public void decode(long[] numbers, boolean @Nullable [] skip, Volume volume, BitReader in) {
        int count = volume.values();
        if (in.flag()) {
            Arrays.fill(numbers, 0, count, in.wideSigned());
            return;
        }
        base = in.wideSigned() * step;
        unit = in.unsigned() + 1;
        rawBits = in.unsigned(0, Long.SIZE - MAX_BITS, "the raw bit count");
        long steps = in.wide();
        MalformedException.require(steps >= 0 && steps <= (2L << MAX_BITS) / step, "its range is too wide");
        setCenter(steps * step, (int) in.read(CENTER_BITS));
        grid.shape(volume);
        startActivity(BitReader.within(in.unsigned(1), 0, NumberEncoder.MAX_BITS, "its first magnitude"));
        decoder.open(in);
        activity.decode(decoder, residuals, 0, skip, null);
        decoder.close();
        predict(skip, null, weightBits, in);
        unload(numbers);
        for (int i = 0; rawBits > 0 && i < count; i++) {
            numbers[i] += unit * in.read(skip != null && skip[i] ? 0 : rawBits);
        }
    }
}
