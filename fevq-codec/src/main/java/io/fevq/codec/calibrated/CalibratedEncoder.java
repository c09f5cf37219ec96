package io.fevq.codec.calibrated;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.search.Ladder;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Codes one weight array by its calibration within a number of bytes, or foretells the error of its output. */
public final class CalibratedEncoder {
    /** A block has at most this many rows and columns. The trellis and the grades want long columns, and the cache small blocks. */
    private static final int EDGE = 384;

    /** Shorter columns lose more to their grades and their trellis's start than feedback gains. */
    private static final int LEAST_ROWS = 16;

    /** About what a column's or a row's grade takes, and a block beside those, in bits. */
    private static final double GRADE_BITS = 2;

    private static final double BLOCK_BITS = 100;

    /** The finest step is this many octaves under the largest weight, as floats and the highest grade allow. */
    private static final int PRECISION_BITS = 18;

    /** A panel may leave this share of its bytes unused, which is 0.05 dB at 3 bits. */
    private static final double TOLERANCE = 0.003;

    /** In the variance of a layer's output, an input counts as at most this many median ones. */
    private static final double MOST_POWER = 4;

    private static final int MAX_PASSES = 24;
    private static final int MAX_PASSES_ONCE_FITTED = 4;

    private final ArraySource source;
    private final Region mask;
    private final Feedback feedback;
    private final CalibratedScheme scheme;
    private final Kernels kernels;

    /** By panel and column: the base-2 logarithm of the weights' mean square, over the column's squared step at no notches. */
    private final float[][] logSizes;

    /** The blocks, which lie one after another in a spool, and the weights' own error. */
    public record Result(CalibratedScheme scheme, Region blocks, ErrorSum error) {}

    /** Whether the array is a matrix of floats that the scheme can hold. */
    public static boolean suits(ArrayInfo info, Calibration calibration, ValueLimits limits) {
        long rows = info.values() / calibration.inputs();
        return !info.type().isInteger()
                && info.type().kind() != DataType.Kind.COMPLEX
                && rows >= LEAST_ROWS
                && (!calibration.transposed() || rows * LEAST_ROWS <= Layout.MAX_STRIPE_VALUES)
                && Math.abs(Math.getExponent(limits.peak())) < 40;
    }

    public CalibratedEncoder(
            ArraySource source,
            Region mask,
            ValueLimits limits,
            Calibration calibration,
            Trellis trellis,
            Kernels kernels)
            throws IOException {
        this.source = source;
        this.mask = mask;
        this.kernels = kernels;
        feedback = Feedback.of(calibration, kernels);
        int columns = calibration.inputs();
        long rows = source.info().values() / columns;
        long[] lengths = calibration.transposed() ? new long[] {columns, rows} : new long[] {rows, columns};
        Layout layout = new Layout(lengths, new int[] {
            edge(lengths[0], Math.min(EDGE, Layout.MAX_STRIPE_VALUES / lengths[1])), edge(lengths[1], EDGE)
        });
        scheme = new CalibratedScheme(layout, limits, calibration.transposed(), trellis, feedback.stepGrades());
        logSizes = new float[(int) ((rows - 1) / scheme.blockRows() + 1)][columns];
        Panel panel = new Panel(source, mask, scheme, kernels);
        for (int index = 0; index < logSizes.length; index++) {
            panel.load(index);
            for (int column = 0; column < columns; column++) {
                logSizes[index][column] = (float) (Log2.of(panel.power(column)) - scheme.stepGrades()[column] / 2.0);
            }
        }
    }

    /** The edge that cuts an axis into the fewest parts of about equal length. */
    private static int edge(long length, long most) {
        return (int) ((length - 1) / ((length - 1) / most + 1) + 1);
    }

    /** About how many bytes a panel takes under a common step of two to this power. */
    private double bytes(int panel, double logStep) {
        double bits = 0;
        for (float logSize : logSizes[panel]) {
            bits += Math.max(0, Ladder.trellisBits(0) + logSize / 2 - logStep);
        }
        int rows = Panel.rowsOf(scheme, panel);
        int columns = scheme.stepGrades().length;
        return (rows * bits
                        + GRADE_BITS * columns
                        + (GRADE_BITS * rows + BLOCK_BITS) * ((columns - 1) / scheme.blockColumns() + 1))
                / Byte.SIZE;
    }

    private double bytes(double logStep) {
        return IntStream.range(0, logSizes.length)
                .mapToDouble(panel -> bytes(panel, logStep))
                .sum();
    }

    private double finestLogStep() {
        return Log2.of(scheme.limits().peak())
                - PRECISION_BITS
                - Arrays.stream(scheme.stepGrades()).min().orElseThrow() / 4.0;
    }

    private double logStepFor(long bytes) {
        double low = finestLogStep();
        double high = CalibratedScheme.MAX_NOTCHES / (double) CalibratedScheme.NOTCHES_PER_OCTAVE;
        while (high - low > 0.001) {
            double middle = (low + high) / 2;
            if (bytes(middle) > (double) bytes) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /**
     * The base-2 logarithm of the output's error at about so many bytes, over the output's variance. An input counts towards that
     * variance with no more than a few typical ones, or a layer with one huge input would seem to need no bits.
     */
    public double logRelativeError(long bytes) {
        double logStep = logStepFor(bytes);
        double error = 0;
        double output = 0;

        for (int panel = 0; panel < logSizes.length; panel++) {
            for (int column = 0; column < logSizes[panel].length; column++) {
                double unit = Panel.rowsOf(scheme, panel) * Log2.pow(scheme.stepGrades()[column] / 2.0);
                error += unit
                        * feedback.variances()[column]
                        * Log2.pow(Math.min(logSizes[panel][column], 2 * logStep - 2));
                output += unit * Math.min(feedback.powers()[column], MOST_POWER) * Log2.pow(logSizes[panel][column]);
            }
        }
        return Log2.of(error) - Log2.of(output);
    }

    /** Appends the blocks to a spool and their sizes to an index. Returns nothing if they do not fit in the bytes, with the model and the index. */
    public Optional<Result> encode(long bytes, Spool spool, BlockIndex.Builder sizes, int threads) throws IOException {
        Layout layout = scheme.layout();
        long room = bytes
                - scheme.toBytes().length
                - BlockIndex.bytes(layout.blocks(), Math.min(bytes, Blocks.mostBytes(layout)), bytes);
        double logStep = logStepFor(room);
        double share = (double) room / bytes(logStep);
        if (share < 1 - TOLERANCE) {
            return Optional.empty();
        }
        long start = spool.size();
        ErrorSum error = new ErrorSum();
        List<List<byte[]>> held = new ArrayList<>();
        Pipeline.run(
                logSizes.length,
                threads,
                12L * scheme.blockRows() * scheme.stepGrades().length + 40L * layout.blockValues(),
                () -> new Pipeline.Worker() {
                    private final Panel panel = new Panel(source, mask, scheme, kernels);
                    private final PanelCoder coder = new PanelCoder(scheme, feedback, panel, kernels);
                    private PanelCoder.@Nullable Pass pass;

                    @Override
                    public void work(long task) throws IOException {
                        panel.load(task);
                        pass = fill(coder, (int) task, logStep, (long) (share * bytes((int) task, logStep)));
                    }

                    @Override
                    public void deliver() throws IOException {
                        error.add(Objects.requireNonNull(pass).error());
                        held.add(pass.blocks());
                        // The blocks of a transposed matrix are stored across the panels, so they wait for the last
                        // one.
                        if (!scheme.transposed() || held.size() == logSizes.length) {
                            store(held, spool, sizes);
                        }
                    }
                });
        return sizes.total() > room
                ? Optional.empty()
                : Optional.of(new Result(scheme, spool.slice(start, sizes.total()), error));
    }

    private static void store(List<List<byte[]>> panels, Spool spool, BlockIndex.Builder sizes) throws IOException {
        for (int i = 0; i < panels.get(0).size(); i++) {
            for (List<byte[]> panel : panels) {
                spool.write(panel.get(i));
                sizes.add(panel.get(i).length);
            }
        }
        panels.clear();
    }

    /** The finest pass that fits, or else the coarsest that was tried. */
    private PanelCoder.Pass fill(PanelCoder coder, int panel, double firstLogStep, long room) {
        double perOctave = CalibratedScheme.NOTCHES_PER_OCTAVE;
        double tolerance = Math.max(Long.BYTES, TOLERANCE * (double) room);
        int tooFine = (int) Math.max(perOctave * finestLogStep(), -CalibratedScheme.MAX_NOTCHES) - 1;
        int fits = CalibratedScheme.MAX_NOTCHES + 1;
        double logStep = firstLogStep;
        double lastLogStep = 0;
        long lastBytes = 0;
        PanelCoder.Pass best = null;
        for (int count = 1; ; count++) {
            int notches = Math.min(Math.max((int) Math.rint(perOctave * logStep), tooFine + 1), fits - 1);
            PanelCoder.Pass pass = coder.code(notches);
            long bytes = pass.bytes();
            if (bytes <= room) {
                best = pass;
                fits = notches;
            } else {
                tooFine = notches;
            }
            if (bytes <= room && (double) (room - bytes) <= tolerance
                    || tooFine + 1 >= fits
                    || count >= (best == null ? MAX_PASSES : MAX_PASSES_ONCE_FITTED)) {
                return best != null ? best : pass;
            }
            logStep = notches / perOctave;
            double foretold = Math.max(bytes(panel, logStep - 0.5) - bytes(panel, logStep + 0.5), 0.1 * (double) room);
            double slope = count == 1
                    ? foretold
                    : Math.min(
                            Math.max((double) (lastBytes - bytes) / (logStep - lastLogStep), foretold / 4),
                            2 * foretold);
            lastLogStep = logStep;
            lastBytes = bytes;
            logStep +=
                    ((double) (bytes - room) + tolerance * (best == null && count > 2 ? 1 << count - 3 : 0.5)) / slope;
        }
    }
}
