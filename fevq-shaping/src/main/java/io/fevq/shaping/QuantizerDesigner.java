package io.fevq.shaping;

import io.fevq.knapsack.Solver;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Designs a {@link Quantizer} as section 3.4 of the paper does: Lloyd-Max levels, their self-information as costs, the
 * budget from the rate, then the levels re-adjusted under the constraint. By default the costs are re-estimated too.
 * Immutable and thread-safe; the same values give the same design on every JVM.
 *
 * <pre>{@code
 * Quantizer quantizer = QuantizerDesigner.of(128, 8, 2.5).design(Source.GAUSSIAN.sample(600_000, 1));
 * }</pre>
 */
public final class QuantizerDesigner {
    private static final int MAX_LENGTH = 4096;

    /** The early rounds only have to find the way, so they see a part of the values. */
    private static final int EARLY_ROUNDS = 40;

    private static final int EARLY_VALUES = 1 << 17;
    private static final int LATE_ROUNDS = 8;

    private final int length;
    private final int levels;
    private final double bits;
    private int dimension = 1;
    private boolean lloydMaxCosts;
    private boolean perPosition;
    private int costLayers;

    private QuantizerDesigner(int length, int levels, double bits) {
        this.length = length;
        this.levels = levels;
        this.bits = bits;
    }

    /** Starts a design for blocks of so many positions, up to 4,096, with 2 to 256 levels each and so many bits a value. */
    public static QuantizerDesigner of(int length, int levels, double bits) {
        require(length >= 1 && length <= MAX_LENGTH, "the length must be from 1 to " + MAX_LENGTH + ", not " + length);
        require(
                levels >= 2 && levels <= Excess.MAX_SYMBOLS,
                "the levels must be from 2 to " + Excess.MAX_SYMBOLS + ", not " + levels);
        require(bits > 0, "the bits a value must be above 0, not " + bits);
        return new QuantizerDesigner(length, levels, bits);
    }

    /** Keeps the Lloyd-Max quantiser's self-information as the costs, as the paper does. */
    public QuantizerDesigner withLloydMaxCosts() {
        return changed(copy -> copy.lloydMaxCosts = true);
    }

    /** Gives each position levels and costs of its own, for components of unequal variance. */
    public QuantizerDesigner withAlphabetPerPosition() {
        return changed(copy -> copy.perPosition = true);
    }

    /** Makes each symbol a point that stands for so many consecutive values. */
    public QuantizerDesigner withDimension(int values) {
        require(
                values >= 1 && values <= Quantizer.MAX_DIMENSION,
                "the dimension must be from 1 to " + Quantizer.MAX_DIMENSION + ", not " + values);
        return changed(copy -> copy.dimension = values);
    }

    /** Uses at least so many cost layers, even if the rate settles with fewer. */
    public QuantizerDesigner withCostLayers(int layers) {
        require(layers >= 0 && layers <= 1 << 16, "the cost layers must be from 0 to 65536, not " + layers);
        return changed(copy -> copy.costLayers = layers);
    }

    /**
     * Designs for consecutive blocks of finite values, on all processors. The paper uses 600,000.
     *
     * @throws IllegalArgumentException if the levels cannot give the rate, the set is too large to index, or the values
     *     are too few or all equal
     */
    public Quantizer design(double[] training) {
        int blockValues = length * dimension;
        int blockBits = blockBits();
        double[] values = Arrays.copyOf(training, training.length / blockValues * blockValues);
        long least = Math.max(blockValues, 4L * levels * (perPosition ? blockValues : dimension));
        require(
                values.length >= least,
                "there are " + training.length + " values to train on, and at least "
                        + (least + blockValues - 1) / blockValues * blockValues + " are needed");
        require(
                Arrays.stream(values).allMatch(value -> Math.abs(value) < 1e150),
                "a training value is not a finite number under 1e150");
        require(Arrays.stream(values).anyMatch(value -> value != values[0]), "the training values are all equal");

        // An even number of mirrored levels spends a whole bit on the sign.
        boolean maySymmetrize = levels % 2 == 1 || blockBits >= length;
        AlphabetTrainer[] alphabets = new AlphabetTrainer[perPosition ? length : 1];
        Arrays.setAll(
                alphabets,
                i -> new AlphabetTrainer(perPosition ? pointsAt(values, i) : values, levels, dimension, maySymmetrize));
        // The best alphabets share one step size, and the re-adjustment would take long to find that by itself.
        double widest = Arrays.stream(alphabets)
                .mapToDouble(AlphabetTrainer::span)
                .max()
                .orElseThrow();
        for (int position = 0; perPosition && position < length; position++) {
            alphabets[position].spreadTo(widest, pointsAt(values, position));
        }
        CostLayers layers = new CostLayers(length, blockValues, blockBits, costLayers);
        ShapedSet set = layers.largestSet(informationOf(alphabets));
        int blocks = values.length / blockValues;
        for (int round = 0; round < EARLY_ROUNDS + LATE_ROUNDS; round++) {
            int stride = round < EARLY_ROUNDS ? Math.max(1, values.length / EARLY_VALUES) : 1;
            readjust(
                    new Codebook(set, levelsOf(alphabets), dimension),
                    alphabets,
                    values,
                    (blocks + stride - 1) / stride,
                    stride);
            // The last rounds fit the levels to costs that no longer move.
            if (!lloydMaxCosts && round < EARLY_ROUNDS + LATE_ROUNDS - 3) {
                set = layers.largestSet(informationOf(alphabets));
            }
        }
        return inOrder(set, levelsOf(alphabets), blockBits);
    }

    /** Rarely used levels can cross their neighbours in training; the design lists them rising. */
    private Quantizer inOrder(ShapedSet set, double[][] points, int blockBits) {
        int[][] costs = new int[length][];
        Arrays.setAll(costs, set::costs);
        for (int position = 0; dimension == 1 && position < length; position++) {
            double[] row = points[position];
            int[] unsorted = costs[position];
            costs[position] = IntStream.range(0, levels)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> row[k]))
                    .mapToInt(k -> unsorted[k])
                    .toArray();
            Arrays.sort(row);
        }
        return Quantizer.of(Quantizer.indexable(ShapedSet.of(costs, set.budget()), blockBits), points, blockBits);
    }

    private int blockBits() {
        double most = Bits.log2(levels) / dimension;
        double needed = Math.ceil(StrictMath.pow(2, bits * dimension) - 1e-9);
        require(
                bits <= most + 1e-9,
                levels + " levels give at most " + Math.floor(1000 * most + 1e-6) / 1000 + " bits a value"
                        + (needed <= Excess.MAX_SYMBOLS
                                ? "; " + bits + " bits need at least " + (int) needed + " levels"
                                : ""));
        int total = (int) (bits * length * dimension + 1e-9);
        require(
                total >= 1,
                "a block would have no bits; at " + bits + " bits a value the length must be at least "
                        + (long) Math.ceil(1 / bits / dimension));
        return total;
    }

    private double[] pointsAt(double[] values, int position) {
        double[] points = new double[values.length / length];
        Arrays.setAll(points, i -> values[(i / dimension * length + position) * dimension + i % dimension]);
        return points;
    }

    private void readjust(Codebook codebook, AlphabetTrainer[] alphabets, double[] values, int blocks, int stride) {
        int[][] symbols = new int[blocks][length];
        int step = stride * codebook.values();
        IntStream.range(0, blocks)
                .parallel()
                .forEach(block -> codebook.search(values, block * step, Solver.lp(), symbols[block]));
        Arrays.stream(alphabets).forEach(AlphabetTrainer::clear);
        for (int block = 0; block < blocks; block++) {
            for (int position = 0; position < length; position++) {
                alphabets[perPosition ? position : 0].add(
                        symbols[block][position], values, block * step + position * dimension);
            }
        }
        Arrays.stream(alphabets).forEach(AlphabetTrainer::recenter);
    }

    private static double[][] informationOf(AlphabetTrainer[] alphabets) {
        return Arrays.stream(alphabets).map(AlphabetTrainer::information).toArray(double[][]::new);
    }

    private double[][] levelsOf(AlphabetTrainer[] alphabets) {
        return IntStream.range(0, length)
                .mapToObj(position -> alphabets[perPosition ? position : 0].levels())
                .toArray(double[][]::new);
    }

    private QuantizerDesigner changed(Consumer<QuantizerDesigner> change) {
        QuantizerDesigner copy = new QuantizerDesigner(length, levels, bits);
        copy.dimension = dimension;
        copy.lloydMaxCosts = lloydMaxCosts;
        copy.perPosition = perPosition;
        copy.costLayers = costLayers;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalArgumentException(fault);
        }
    }
}
