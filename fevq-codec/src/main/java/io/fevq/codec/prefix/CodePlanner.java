package io.fevq.codec.prefix;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.search.Ladder;
import io.fevq.codec.search.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Lays out a model's codes, from the levels of its coefficients and perhaps from some training vectors. */
public final class CodePlanner {
    /** The share of the model's levels that each profile follows. The third suits vectors that have drifted from the training data. */
    private static final double[] TILTS = {1, 1, 0.5, 0};

    /** The prefix has about this many bits a value: signs alone make a poor shortlist, and more bits slow the scan. */
    private static final double PREFIX_BITS = 1.5;

    /** But at most this share of a code. The tail needs some bits of its own to lend to the cells. */
    private static final double PREFIX_SHARE = 0.8;

    /** An untrained model's short heads reach over this many bits' worth of octaves, about vectors of length one. */
    private static final int UNTRAINED_OCTAVE_BITS = 4;

    /** It is fitted to this many Gaussian vectors, or to more if they are narrow. */
    private static final int MADE_UP_ROWS = 16;

    private static final int MADE_UP_VALUES = 1 << 13;

    /** Trials use no larger trellis than this. */
    private static final int TRIAL_MEMORY = 5;

    /** About what a long head costs over a short one, in bits, with the time of a second search counted in. */
    private static final double LONG_HEAD_PENALTY = 40;

    private final int width;
    private final int bytes;
    private final Trellis trellis;
    private final int[] levels;

    /** The levels are those of the transform's coefficients, and never rise. */
    public CodePlanner(int[] levels, int bytes, int memory) {
        width = levels.length;
        this.bytes = bytes;
        this.levels = levels;
        trellis = new Trellis(memory, true);
    }

    /** A plan whose short heads are for vectors of about length one. */
    public CodePlan untrained(Kernels kernels) {
        int resolution = Step.resolution(width);
        int bits = resolution + Math.min(UNTRAINED_OCTAVE_BITS, bytes / 8);
        Random random = new Random(1);
        List<float[]> sample = new ArrayList<>();
        for (int row = 0; row < Math.max(MADE_UP_ROWS, MADE_UP_VALUES / width); row++) {
            float[] values = new float[width];
            for (int i = 0; i < width; i++) {
                values[i] = (float) (random.nextGaussian() / Math.sqrt(width));
            }
            sample.add(values);
        }
        // Vectors that are not of length one are more often longer.
        return fitted(
                sample,
                Collections.nCopies(sample.size(), 0),
                0,
                kernels,
                steps -> new Heads.Field(
                        (int) steps[steps.length / 2] - (1 << bits) / (bits - resolution < 3 ? 2 : 3), bits));
    }

    /**
     * A plan whose short heads suit some training vectors.
     *
     * @param sample their coefficients, none of them all zero, each in units of two to its exponent
     * @param optimism by how many octaves the steps of fresh vectors may be larger
     */
    public CodePlan trained(List<float[]> sample, List<Integer> exponents, double optimism, Kernels kernels) {
        int resolution = Step.resolution(width);
        int mostBits = Math.min(Math.min(Heads.MAX_STEP_BITS, resolution + 8), bytes + 1);
        return fitted(
                sample,
                exponents,
                optimism,
                kernels,
                steps -> cheapest(steps, -1, -Math.scalb(optimism, resolution), mostBits));
    }

    /** Codes the sample to see what its heads hold. Their size moves the steps a little, so a first round only finds that size. */
    private CodePlan fitted(
            List<float[]> sample,
            List<Integer> exponents,
            double optimism,
            Kernels kernels,
            Function<double[], Heads.Field> stepField) {
        CodePlan plan = plan(new Heads.Field(0, Step.resolution(width)), Heads.Field.NONE, Heads.Field.NONE);
        for (int round = 0; round < 2; round++) {
            Trellis quick = new Trellis(Math.min(trellis.memory(), TRIAL_MEMORY), true);
            PrefixEncoder encoder = new PrefixEncoder(
                    new CodePlan(width, bytes, quick, plan.words(), plan.heads(), plan.profiles()), kernels);
            List<Head> heads = new ArrayList<>();
            for (int i = 0; i < (round == 0 ? (sample.size() + 3) / 4 : sample.size()); i++) {
                Head head = new Head();
                if (encoder.fill(Head.USUAL, sample.get(i), exponents.get(i), head)) {
                    heads.add(head);
                }
            }
            if (heads.isEmpty()) {
                break;
            }
            double slack = Heads.SLACK - Math.scalb(optimism, plan.heads().energyResolution);
            plan = plan(
                    stepField.apply(sorted(heads, head -> head.notches)),
                    cheapest(sorted(heads, head -> head.energy), slack, Heads.SLACK, Heads.MAX_ENERGY_BITS),
                    cheapest(sorted(heads, head -> head.stretch), Heads.SLACK, slack, Heads.MAX_ENERGY_BITS));
        }
        return plan;
    }

    private static double[] sorted(List<Head> heads, ToDoubleFunction<Head> field) {
        return heads.stream().mapToDouble(field).sorted().toArray();
    }

    /** The field of the least mean cost. It covers sorted numbers up to so far below its anchor and above its last value, and each other one costs a long head. */
    private static Heads.Field cheapest(double[] numbers, double below, double above, int mostBits) {
        Heads.Field best = Heads.Field.NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int bits = 0; bits <= mostBits; bits++) {
            double reach = (1 << bits) - 1 + below + above;
            for (int first = 0, end = 0; first < numbers.length; first++) {
                while (end < numbers.length && numbers[end] <= numbers[first] + reach) {
                    end++;
                }
                double cost = bits + LONG_HEAD_PENALTY * (numbers.length - end + first) / numbers.length;
                if (end > first && cost < least) {
                    least = cost;
                    best = new Heads.Field(
                            (int) Math.rint((numbers[first] + numbers[end - 1] - reach) / 2 + below), bits);
                }
            }
        }
        return best;
    }

    private CodePlan plan(Heads.Field step, Heads.Field energy, Heads.Field stretch) {
        int words = (int) Math.min(
                Math.min(Math.rint(PREFIX_BITS * width / Long.SIZE), PREFIX_SHARE * bytes / Long.BYTES),
                CodePlan.mostWords(bytes));
        Heads heads = new Heads(width, words > 0, step, energy, stretch);
        int[][] classes = new int[CodePlan.PROFILES][];
        for (int profile = 0; profile < classes.length; profile++) {
            classes[profile] = classes(TILTS[profile], 8 * bytes - heads.bits(profile));
            words = Math.min(words, CellTable.MAX_CELL_BITS * classes[profile].length / Long.SIZE);
        }
        int prefixBits = Long.SIZE * words;
        return new CodePlan(
                width,
                bytes,
                trellis,
                words,
                new Heads(width, words > 0, step, energy, stretch),
                Arrays.stream(classes).map(each -> withCells(each, prefixBits)).toList());
    }

    /** The classes of the coded coefficients: reverse water-filling, with the last ones a class lower so that the mean cost meets the budget. */
    private int[] classes(double tilt, int budget) {
        int[] classes = new int[width];
        Arrays.setAll(classes, i -> (int) Math.rint(tilt * (levels[i] - levels[0])) + Ladder.WORTH_CODING);
        double excess = cost(classes) - budget;
        while (excess < 0 && classes[width - 1] < Profile.HIGHEST_CLASS) {
            Arrays.setAll(classes, i -> classes[i] + 1);
            excess = cost(classes) - budget;
        }
        for (int i = width - 1; i > 0 && excess > 0; i--) {
            excess -= cost(classes[i]) - cost(classes[i] - 1);
            classes[i]--;
        }
        return Arrays.stream(classes)
                .filter(each -> each >= Ladder.WORTH_CODING)
                .map(each -> Math.min(each, Profile.HIGHEST_CLASS))
                .toArray();
    }

    private static double cost(int[] classes) {
        return Arrays.stream(classes).mapToDouble(CodePlanner::cost).sum();
    }

    private static double cost(int varianceClass) {
        return varianceClass < Ladder.WORTH_CODING
                ? 0
                : Ladder.trellisBits(Math.min(varianceClass, Profile.HIGHEST_CLASS));
    }

    /** Gives each bit of the prefix to the coefficient where it explains most of a product with a vector like these. */
    private static Profile withCells(int[] classes, int prefixBits) {
        CellTable[] tables = new CellTable[classes.length];
        Arrays.setAll(tables, i -> CellTable.of(classes[i], 0));
        double[] gains = Arrays.stream(tables).mapToDouble(CodePlanner::gain).toArray();
        PriorityQueue<Integer> queue = new PriorityQueue<>(
                Comparator.<Integer>comparingDouble(i -> -gains[i]).thenComparing(i -> i));
        IntStream.range(0, tables.length).forEach(queue::add);
        for (int bit = 0; bit < prefixBits; bit++) {
            int i = queue.remove();
            tables[i] = CellTable.of(classes[i], tables[i].cellBits + 1);
            if (tables[i].cellBits < CellTable.MAX_CELL_BITS) {
                gains[i] = gain(tables[i]);
                queue.add(i);
            }
        }
        return Profile.of(tables);
    }

    private static double gain(CellTable table) {
        return Math.sqrt(Ladder.variance(table.varianceClass))
                * (CellTable.of(table.varianceClass, table.cellBits + 1).explained() - table.explained());
    }
}
