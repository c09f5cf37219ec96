package io.fevq.codec;

import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.KernelChoice;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Rehearsal;
import io.fevq.codec.parallel.HeapShare;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.plan.FilePlan;
import io.fevq.codec.plan.Goal;
import io.fevq.codec.plan.Job;
import io.fevq.codec.scheme.QuantizerScheme;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.vector.ModelScheme;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Quantizer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Writes .fevq files within a budget, or within an error bound. Immutable and thread-safe, and calls at the same time share a third of the heap, waiting for it if need be. Each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * byte[] file = Compressor.atBits(4).compress(values, rows, width);
 * }</pre>
 *
 * <p>The same input and settings give the same bytes on any machine and with any number of threads.
 */
public final class Compressor {
    /** About the most that samples, models and the first worker's buffers take, and what they take for a small array. */
    private static final long PLANNING_BYTES = 64 << 20;

    private static final long PLANNING_BYTES_PER_VALUE = 64;

    private Goal goal;
    private Effort effort = Effort.DEFAULT;
    private Transform transform = Transform.AUTO;
    private int blockRows;
    private boolean even;
    private OptionalInt relativeAxis = OptionalInt.empty();
    private OptionalDouble missing = OptionalDouble.empty();
    private ToDoubleFunction<String> importance = name -> 1;
    private Dataset calibration = Dataset.of();
    private int threads = Runtime.getRuntime().availableProcessors();
    private DoubleConsumer progress = done -> {};

    private Compressor(Goal goal) {
        this.goal = goal;
    }

    /**
     * Spends the given bits on each value. The file is at most {@code values * bits / 8} bytes, plus 256, plus 96 for
     * each array, plus the deflated names, metadata and exact arrays.
     */
    public static Compressor atBits(double bits) {
        require(bits > 0 && bits <= 1024, "the bits per value must be above 0 and at most 1024, not " + bits);
        return new Compressor(new Goal.Rate(bits));
    }

    /** Makes the whole file at most this many bytes. */
    public static Compressor atSize(long bytes) {
        require(bytes >= 0, "the size cannot be negative");
        return new Compressor(new Goal.Size(bytes));
    }

    /** Finds about the least rate at which every array has this signal-to-noise ratio. It takes several passes. */
    public static Compressor atSnr(double decibels) {
        require(decibels > 0 && Double.isFinite(decibels), "the SNR must be above 0 dB, not " + decibels);
        return new Compressor(new Goal.Quality(decibels));
    }

    /** Holds every value, as restored in its own type, within this distance, in as few bytes as it can. Zero means no loss at all. */
    public static Compressor atMaxError(double bound) {
        return new Compressor(new Goal.Bound(boundOf(bound, false), null));
    }

    /** Holds every value within this share of its own magnitude, in as few bytes as it can; 0.01 is 1%. */
    public static Compressor atMaxRelativeError(double share) {
        return new Compressor(new Goal.Bound(boundOf(share, true), null));
    }

    private static ErrorBound boundOf(double size, boolean relative) {
        require(
                size >= 0 && Double.isFinite(size),
                "an error bound must be finite and not negative, and " + size + " is not");
        return new ErrorBound(Math.abs(size), relative);
    }

    /** Writes the indices of the paper's quantiser, with its design. Values are taken as they are, unscaled. The best effort finds the nearest member exactly, and the others by the linear relaxation. */
    public static Compressor of(Quantizer quantizer) {
        return new Compressor(new Goal.Codes((info, effort) -> QuantizerScheme.blocksFor(
                info.values(), quantizer, effort == Effort.BEST ? Solver.exact() : Solver.lp())));
    }

    /** Writes each row's code under a model, and the model's checksum. Reading needs {@link FevqFile#withModel}. The model settles the effort and the transform. */
    public static Compressor of(VectorModel model) {
        return new Compressor(new Goal.Codes((info, effort) -> ModelScheme.blocksFor(info, model.scheme)));
    }

    /**
     * Adds the bound of {@link #atMaxError} to a rate or a size. Compressing then keeps both, or throws {@link BudgetTooSmallException} with the least that would do.
     *
     * @throws IllegalArgumentException if this compressor is for neither a rate nor a size
     */
    public Compressor withMaxError(double bound) {
        return withBound(boundOf(bound, false));
    }

    /** Adds the bound of {@link #atMaxRelativeError}, as {@link #withMaxError} does. */
    public Compressor withMaxRelativeError(double share) {
        return withBound(boundOf(share, true));
    }

    private Compressor withBound(ErrorBound bound) {
        require(
                goal instanceof Goal.Rate || goal instanceof Goal.Size,
                "one error bound can be added to a rate or a size, and to nothing else");
        return changed(copy -> copy.goal = new Goal.Bound(bound, goal));
    }

    /** Gives all blocks of an array the same bytes, so that each is judged by its own loudness and found by a multiplication. Otherwise a block gets what it needs. */
    public Compressor withEvenBlocks() {
        return changed(copy -> copy.even = true);
    }

    /**
     * Judges each slice along an axis against its own spread: stacked variables, or rows of unlike length. A negative axis counts from the last. Arrays without that axis are coded as usual, and at least one must have it. It has no part under a bound, a model or a quantiser.
     */
    public Compressor withRelativeAxis(int axis) {
        return changed(copy -> copy.relativeAxis = OptionalInt.of(axis));
    }

    /** Sets how hard to search. */
    public Compressor withEffort(Effort effort) {
        return changed(copy -> copy.effort = Objects.requireNonNull(effort));
    }

    /** Sets the transform, which is otherwise chosen for each array. */
    public Compressor withTransform(Transform transform) {
        return changed(copy -> copy.transform = Objects.requireNonNull(transform));
    }

    /** Makes each block this many whole rows, at most 2^22 values. All then take the same bytes. Smaller blocks are quicker to fetch and less exact. */
    public Compressor withBlockRows(int rows) {
        require(rows > 0, "a block needs at least one row");
        return changed(copy -> copy.blockRows = rows);
    }

    /** Declares a value that marks missing data. It returns exactly and takes no part in the coding. */
    public Compressor withMissing(double value) {
        return changed(copy -> copy.missing = OptionalDouble.of(value));
    }

    /** Weighs each array's relative error, by its name. Four times the weight buys a bit; infinity means exact. */
    public Compressor withImportance(ToDoubleFunction<String> weights) {
        return changed(copy -> copy.importance = Objects.requireNonNull(weights));
    }

    /**
     * Judges weights by the error of their layer's output, and shares the bytes by that. The file decodes without the calibration.
     *
     * @param moments under a weight's name, the second moments of the inputs along its last axis: a square matrix or its diagonal. With
     *     {@code .T} after the name they are along its first axis. Compressing refuses ones of the wrong shape or that are not finite.
     * @throws IllegalArgumentException if this compressor is for neither a rate nor a size
     */
    public Compressor withCalibration(Dataset moments) {
        require(
                goal instanceof Goal.Rate || goal instanceof Goal.Size,
                "a calibration goes with a rate or a size alone");
        return changed(copy -> copy.calibration = Objects.requireNonNull(moments));
    }

    /** Sets the most threads to use; the default is one for each processor. */
    public Compressor withThreads(int threads) {
        require(threads > 0, "at least one thread is needed");
        return changed(copy -> copy.threads = threads);
    }

    /** Sets a listener for the fraction of the work done. It is called from one thread at a time. */
    public Compressor withProgress(DoubleConsumer listener) {
        return changed(copy -> copy.progress = Objects.requireNonNull(listener));
    }

    /**
     * Compresses floats into a new byte array. Without a shape they form one axis.
     *
     * @throws BudgetTooSmallException if nothing fits
     */
    public byte[] compress(float[] values, long... shape) {
        FileEncoder.InMemory out = new FileEncoder.InMemory();
        try {
            write(Dataset.of(ArraySource.of("", values, shape)), out, false);
        } catch (IOException temporaryFile) {
            throw new UncheckedIOException(temporaryFile);
        }
        return out.bytes();
    }

    /**
     * Compresses a stream of values, which is first copied to a temporary file because it is read more than once.
     *
     * @param info a numeric array with as many values as the stream has; they are rounded to its type, and must be within its range
     * @throws BudgetTooSmallException if nothing fits
     */
    public Report compress(ArrayInfo info, DoubleStream values, OutputStream out) throws IOException {
        try (SpooledArray array = new SpooledArray(info)) {
            array.fill(values.iterator());
            return compress(Dataset.of(array), out);
        }
    }

    /**
     * Compresses arrays of any size in bounded memory. They share the budget so that the sum of values times relative
     * error is least. The stream is not closed, and nothing is written to it before the budget is known to fit.
     *
     * @throws BudgetTooSmallException if nothing fits
     */
    public Report compress(Dataset dataset, OutputStream out) throws IOException {
        return write(dataset, out, true);
    }

    /** Returns the fastest kernels this JVM can use, with the reason if those are the scalar ones. */
    public static String kernels() {
        return KernelChoice.describe();
    }

    private Report write(Dataset dataset, OutputStream out, boolean measure) throws IOException {
        relativeAxis.ifPresent(axis -> require(
                dataset.arrays().stream()
                        .anyMatch(array ->
                                !array.isExact() && array.info().shape().length > Math.max(1, axis < 0 ? ~axis : axis)),
                "no array has slices along an axis " + axis));
        require(
                calibration.arrays().isEmpty()
                        || !even && blockRows == 0 && relativeAxis.isEmpty() && !(goal instanceof Goal.Bound),
                "a calibration settles the blocks, and goes with no bound and no relative axis");
        long values = 0;
        long bytes = 0;
        long largest = 0;
        for (ArraySource array : dataset.arrays()) {
            values += array.isExact() ? 0 : array.info().values();
            bytes += array.info().bytes();
            largest = Math.max(largest, array.info().values());
        }
        Rehearsal.before(goal instanceof Goal.Bound ? 0 : values);
        Settings settings = new Settings(
                effort,
                transform,
                blockRows,
                even || blockRows > 0,
                relativeAxis,
                missing,
                threads,
                Kernels.forWork(values));
        long planning = Math.min(PLANNING_BYTES, PLANNING_BYTES_PER_VALUE * largest);
        HeapShare share = HeapShare.claim(planning, planning);
        try (share;
                Spool scans = new Spool();
                Spool results = new Spool()) {
            Job job = new Job(settings, scans, results, new Progress(bytes, progress), measure);
            return new FileEncoder(FilePlan.of(dataset, goal, importance, calibration, job), job)
                    .writeTo(out, goal instanceof Goal.Bound bound ? bound.bound() : null);
        }
    }

    private Compressor changed(Consumer<Compressor> change) {
        Compressor copy = new Compressor(goal);
        copy.effort = effort;
        copy.transform = transform;
        copy.blockRows = blockRows;
        copy.even = even;
        copy.relativeAxis = relativeAxis;
        copy.missing = missing;
        copy.importance = importance;
        copy.calibration = calibration;
        copy.threads = threads;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalArgumentException(fault);
        }
    }

    @Override
    public String toString() {
        return "Compressor[" + goal + ", effort " + effort + ", transform " + transform + "]";
    }
}
