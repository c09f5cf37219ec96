package io.fevq.codec.search;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.entropy.AnsEncoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;

/**
 * Quantises a block's coefficients as finely as its bits allow.
 *
 * <p>Under Gaussian tables the code's length is linear in the coefficients' energy over the squared step, so the step
 * that fills the block is solved for, and one pass usually lands just under the budget. Further passes correct it.
 */
public final class RunEncoder {
    /** Passes until some code fits. Each failure doubles the caution, so this is never reached by a block that has a code. */
    private static final int MAX_PASSES = 24;

    /** Passes in all once one fits; later ones would gain a few bits. */
    private static final int MAX_PASSES_ONCE_FITTED = 5;

    /** Float coefficients carry no more than about this many bits, and symbols must stay under their limit. */
    private static final int PRECISION_BITS = 21;

    private static final int TRAINED = Integer.MIN_VALUE;

    /** About what a long sequence spends on four entropy states of 12 bits and on its coarse step. */
    private static final int LONG_STATE_BITS = 52;

    /** The same for a short sequence: one state, and one bit of coarse step. */
    private static final int SHORT_STATE_BITS = 13;

    /** Those with the class offset, for use before that is known. */
    private static final int LONG_HEADER_BITS = 56;

    /** The same for a short sequence. */
    private static final int SHORT_HEADER_BITS = 16;

    /** The error variance lies this many octaves under the squared step: a quarter, and a little less for the trellis. */
    private static final double LOG_ERROR_UNDER_STEP = 2.1;

    /** Classes up to this one, about four bits a value, are allowed however large the peak is beside the variance. */
    private static final int LEAST_TOP_CLASS = 3 * Ladder.PER_OCTAVE;

    /** The variance of a symbol's length about its prediction, in squared bits, is this times the alphabet's slope over its variance, plus the floor. Fitted on Gaussian blocks. */
    private static final double LENGTH_VARIANCE_PER_SLOPE = 0.76;

    /** What the entropy coder's whole bits add to that variance. */
    private static final double LENGTH_VARIANCE_FLOOR = 0.008;

    /** A code may leave this many standard deviations of its length unused, so that most first passes are kept. */
    private static final double TOLERATED_DEVIATIONS = 5;

    /** But no more than this many bits a symbol, which is 0.07 dB at worst. */
    private static final double TOLERATED_BITS = 0.012;

    /** The same for trellises of over 32 states, whose users asked for the last hundredths. */
    private static final double TOLERATED_BITS_THOROUGH = 0.005;

    /** Where a pass aims, as a share of the tolerance under the budget. A miss above costs a pass and one below only bits. */
    private static final double AIM_WITHIN_TOLERANCE = 0.4;

    /** A first pass that misses by this share of the bits that the step controls shows that the class is off by about one. */
    private static final double WRONG_CLASS_MISS = 0.12;

    /** The share of the tolerance by which the aim drops after a failed pass, doubling each time. */
    private static final double CAUTION = 0.25;

    /** Bounds on the measured change of the length over the predicted change, against noise between two close passes. */
    private static final double LEAST_RESPONSE = 0.1;

    /** The upper one. */
    private static final double MOST_RESPONSE = 8;

    private final Tuning tuning;
    private final Kernels kernels;
    private final PathFinder finder;
    private final Spans spans;
    private Pass trial;
    private Pass best;

    /** One search's outcome. */
    private static final class Pass {
        final AnsEncoder ans;
        final int[] symbols;
        int offset;
        int notches;
        double logStep;
        int bits;

        Pass(Kernels kernels, int capacity) {
            ans = new AnsEncoder(kernels, capacity);
            symbols = PathFinder.newSymbols(capacity);
        }
    }

    private int exponent;
    private double finestLogStep;

    public RunEncoder(Tuning tuning, Kernels kernels, int capacity) {
        this.tuning = tuning;
        this.kernels = kernels;
        finder = new PathFinder(tuning.trellis(), kernels, capacity);
        spans = new Spans(Ladder.of(tuning));
        trial = new Pass(kernels, capacity);
        best = new Pass(kernels, capacity);
    }

    /**
     * Writes at most {@code budget} bits.
     *
     * @param exponent the coefficients are in units of two to this power
     * @return false, with nothing written, if no code fits
     */
    public boolean encode(Runs runs, float[] coefficients, int exponent, int budget, BitWriter out) {
        this.exponent = exponent;
        finestLogStep = Log2.of(kernels.peak(coefficients, 0, runs.values())) - PRECISION_BITS;
        best.logStep = Double.POSITIVE_INFINITY;
        TrainedAlphabet trained = tuning.trained();
        if (trained != null) {
            assign(runs, TRAINED);
            fill(coefficients, TRAINED, budget, false);
        }
        // A trained alphabet loses to the ladder on blocks unlike its sample.
        if (trained == null || 2 * best.logStep - LOG_ERROR_UNDER_STEP > WaterFilling.logLevel(runs, budget)) {
            fillFromLadder(runs, coefficients, budget);
        }
        if (best.logStep == Double.POSITIVE_INFINITY) {
            return false;
        }
        assign(runs, best.offset);
        write(out);
        return true;
    }

    private void fillFromLadder(Runs runs, float[] coefficients, int budget) {
        int top = runs.topLevel();
        double overhead = PathFinder.isLong(runs.values()) ? LONG_HEADER_BITS : SHORT_HEADER_BITS;
        double aim = budget - overhead;
        int offset = offsetFor(runs, top, aim);
        assign(runs, offset);
        double miss = fill(coefficients, offset, budget, true);
        if (miss != 0) {
            offset = offsetFor(runs, top, aim - miss);
            for (int drop = 1; ; drop *= 2) {
                assign(runs, offset);
                fill(coefficients, offset, budget, false);
                if (best.logStep < Double.POSITIVE_INFINITY || top + offset == Ladder.LOWEST) {
                    break;
                }
                offset = Math.max(offset - drop, Ladder.LOWEST - top);
            }
        }
    }

    /** The class offset whose estimated bits are nearest the aim. */
    private int offsetFor(Runs runs, int top, double aim) {
        double energy = 0;
        double weight = 0;
        for (int run = 0; run < runs.count(); run++) {
            energy += runs.energy(run);
            weight += runs.length(run) * Log2.pow((runs.level(run) - top) / 4.0);
        }
        // The top class at the finest step, from the variance that all runs together suggest for it.
        double finest = Ladder.PER_OCTAVE * (Log2.of(energy / weight) / 2 - finestLogStep);
        int low = Ladder.LOWEST - top;
        int high = (energy == 0 ? Ladder.HIGHEST : (int) Math.min(Math.max(finest, LEAST_TOP_CLASS), Ladder.HIGHEST))
                - top;
        while (high - low > 1) {
            int middle = low + high >> 1;
            if (spans.estimate(runs, top, middle) > aim) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return spans.estimate(runs, top, high) - aim < aim - spans.estimate(runs, top, low) ? high : low;
    }

    private void assign(Runs runs, int offset) {
        TrainedAlphabet trained = tuning.trained();
        if (offset == TRAINED && trained != null) {
            spans.assignAll(runs, trained.alphabet);
        } else {
            spans.assign(runs, offset);
        }
    }

    /**
     * Seeks the finest step that fits under the current spans, and keeps it if it beats {@link #best}.
     *
     * @param impatient whether to give up when the first pass shows that these spans are the wrong ones
     * @return zero when done, else by how many bits the estimate behind these spans fell short
     */
    private double fill(float[] coefficients, int offset, int budget, boolean impatient) {
        int count = spans.symbols();
        double fixed = headerBits(offset) + (PathFinder.isLong(count) ? LONG_STATE_BITS : SHORT_STATE_BITS);
        double slope = 0;
        double nominal = 0;
        double noise = 0;
        for (int span = 0; span < spans.count(); span++) {
            Alphabet alphabet = spans.alphabet(span);
            fixed += spans.length(span) * (alphabet.bits() - alphabet.slope());
            nominal += spans.length(span) * alphabet.slope();
            slope += alphabet.slope() * spans.energy(span) / alphabet.variance();
            noise += spans.length(span)
                    * (LENGTH_VARIANCE_PER_SLOPE * alphabet.slope() / alphabet.variance() + LENGTH_VARIANCE_FLOOR);
        }
        double tolerance = Math.max(
                2,
                Math.min(
                        TOLERATED_DEVIATIONS * Math.sqrt(noise),
                        count * (tuning.trellis().memory() > 5 ? TOLERATED_BITS_THOROUGH : TOLERATED_BITS)));
        double aim = budget - AIM_WITHIN_TOLERANCE * tolerance;
        int resolution = Step.resolution(count);
        // The length is modelled as fixed + slope / step^2; "spend" is the second term.
        double spend = Math.min(Math.max(aim - fixed, nominal / 2), nominal * 2);
        int tooFine = notchesOf(finestLogStep, resolution);
        int fits = Integer.MAX_VALUE;
        double response = 1;
        double lastSpend = 0;
        double lastBits = 0;
        for (int pass = 0; pass < MAX_PASSES && slope > 0 && tooFine + 1 < fits; pass++) {
            int notches = Math.min(Math.max(notchesOf(Log2.of(slope / spend) / 2, resolution), tooFine + 1), fits - 1);
            int bits = search(coefficients, offset, notches, resolution);
            spend = slope * Log2.pow(-2 * trial.logStep);
            double miss = bits - fixed - spend;
            if (impatient && pass == 0 && Math.abs(miss) > WRONG_CLASS_MISS * nominal + tolerance) {
                return miss;
            }
            if (bits <= budget) {
                fits = notches;
                keepIfFiner();
            } else {
                tooFine = notches;
            }
            boolean fitted = fits != Integer.MAX_VALUE;
            if (bits <= budget && budget - bits <= tolerance || fitted && pass + 1 >= MAX_PASSES_ONCE_FITTED) {
                break;
            }
            if (!fitted && spend < nominal / 8) {
                break;
            }
            if (pass > 0 && Math.abs(spend - lastSpend) > tolerance) {
                response = Math.min(Math.max((bits - lastBits) / (spend - lastSpend), LEAST_RESPONSE), MOST_RESPONSE);
            }
            lastSpend = spend;
            lastBits = bits;
            double caution = fitted ? 0 : CAUTION * tolerance * ((1 << pass) - 1);
            spend = Math.min(Math.max(spend + (aim - caution - bits) / response, spend / 2), spend * 2);
        }
        return fits == Integer.MAX_VALUE ? tolerance : 0;
    }

    private int notchesOf(double logStep, int resolution) {
        return (int) Math.rint(Math.scalb(logStep + exponent, resolution));
    }

    private void keepIfFiner() {
        if (trial.logStep < best.logStep) {
            Pass beaten = best;
            best = trial;
            trial = beaten;
        }
    }

    /** Runs one pass into {@link #trial} and returns its bits. */
    private int search(float[] coefficients, int offset, int notches, int resolution) {
        trial.offset = offset;
        trial.notches = notches;
        trial.logStep = Math.scalb((double) notches, -resolution) - exponent;
        double perStep = Kernels.TARGET_ONE * Log2.pow(-trial.logStep);
        for (int span = 0; span < spans.count(); span++) {
            float factor = (float) (perStep * spans.alphabet(span).shrink());
            kernels.fix(
                    coefficients, spans.source(span), finder.targets, spans.start(span), spans.length(span), factor);
        }
        finder.find(trial.symbols, spans.symbols());
        int relative = relativeStep(notches, resolution);
        int bits = headerBits(offset) + BitWriter.signedLength(relative >> Step.FINE_BITS);
        trial.bits = bits + spans.encode(trial.ans, trial.symbols, relative & (1 << Step.FINE_BITS) - 1);
        return trial.bits;
    }

    private int relativeStep(int notches, int resolution) {
        return notches - (tuning.stepAnchor() << resolution) + Step.FINE_MIDDLE;
    }

    private int headerBits(int offset) {
        int flag = tuning.trained() != null ? 1 : 0;
        return offset == TRAINED ? flag : flag + BitWriter.signedLength(offset - tuning.classAnchor());
    }

    private void write(BitWriter out) {
        if (tuning.trained() != null) {
            out.flag(best.offset == TRAINED);
        }
        if (best.offset != TRAINED) {
            out.signed(best.offset - tuning.classAnchor());
        }
        out.signed(relativeStep(best.notches, Step.resolution(spans.symbols())) >> Step.FINE_BITS);
        spans.write(best.ans, best.symbols, out);
    }

    /** Gives what a {@link RunDecoder} would read from the last code written. Once for each code. */
    public void decoded(Runs runs, float[] coefficients, Step step) {
        step.set(best.notches, Step.resolution(spans.symbols()));
        spans.expand(best.symbols, finder, coefficients, runs.values());
    }

    /** The anchors under which the last code would have been shortest. */
    public Tuning idealTuning() {
        int offset = best.offset == TRAINED ? tuning.classAnchor() : best.offset;
        return tuning.withAnchors(offset, (int) Math.rint(best.logStep + exponent));
    }
}
