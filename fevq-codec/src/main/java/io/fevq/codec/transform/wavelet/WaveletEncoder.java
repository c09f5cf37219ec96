package io.fevq.codec.transform.wavelet;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.NumberEncoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.search.Step;
import java.util.Arrays;

/**
 * Codes a block's wavelet bands at a given step, or at the finest that its bits allow. The trellis search needs each level's bits, which depend on its neighbours' levels; so every pass takes the contexts and tables of the pass before, and the first those of plain rounding. For one thread.
 */
public final class WaveletEncoder {
    /** The fractional bits of a step's exponent. One notch moves the code by 0.002 bit a value. */
    static final int RESOLUTION = 9;

    /** The order of the Exp-Golomb code of the low band's mean. */
    static final int MEAN_ORDER = 6;

    /** The bits a value that float coefficients carry through the transform. */
    public static final int MOST_BITS = 17;

    /** No step is finer than the largest coefficient by more than this many octaves. */
    private static final int PRECISION_BITS = 23;

    /** The squared steps that a bit is worth in the search. */
    private static final float PRICE = 0.27f;

    /** The error variance lies this many octaves under the squared step. */
    private static final double LOG_ERROR_UNDER_STEP = 1.75;

    /** A band whose coefficients are all under this many steps is left out. */
    private static final float LEAST_PEAK = 1.5f;

    /** Plain rounding takes magnitudes under this many steps to zero, as the search mostly does. */
    private static final float DEAD_ZONE = 1.1f;

    /** The coefficients whose energy stands for their variance in a {@link RateCurve}. */
    private static final int GROUP = 4;

    /** The octaves by which so few fall short of the variance that they cost. */
    private static final double GROUP_BIAS = 0.9;

    /** A code may leave unused this many bits a value, or this share of its bits, whichever is less. Either is 0.05 dB at worst. */
    private static final double TOLERATED_BITS = 0.008;

    private static final double TOLERATED_SHARE = 0.012;

    /** The bits by which the entropy code may pass its estimate. */
    private static final int DOUBT_BITS = 3;

    /** Passes in all once one fits, and at most. */
    private static final int USUAL_PASSES = 4;

    private static final int MAX_PASSES = 24;

    /** A code that leaves this many tolerances unused is worth twice the usual passes. */
    private static final int FAR_TOLERANCES = 3;

    /** A step this far from the last guess, a quarter of an octave, may code other bands. */
    private static final int REGUESS_NOTCHES = 1 << RESOLUTION - 2;

    private final BandCode code;
    private final Kernels kernels;
    private final NumberEncoder numbers = new NumberEncoder();
    private final RateCurve curve = new RateCurve();
    private final float[] packed;
    private final float[] spare;
    private final float[] peaks;
    private final long[] indices;
    private final short[] contexts;
    private final int[] histogram = new int[1 << 9];

    private final Kept kept;

    private int exponent;
    private int stepAnchor;
    private float lowMean;
    private int finest;

    /** The last pass: its step, and how many coefficients it coded. */
    private int notches;

    private int coded;

    public WaveletEncoder(WaveletModel model, Layout layout, Kernels kernels) {
        this.kernels = kernels;
        code = new BandCode(model, layout, kernels);
        packed = new float[layout.blockValues()];
        spare = new float[layout.blockValues()];
        peaks = new float[code.grades.length];
        indices = new long[layout.blockValues()];
        contexts = new short[layout.blockValues()];
        kept = new Kept();
    }

    /** Transforms centered values, in units of two to the exponent, and destroys them. Returns what bits would buy. */
    public RateCurve take(float[] values, BlockCursor block, int live, int exponent, int stepAnchor) {
        this.exponent = exponent;
        this.stepAnchor = stepAnchor;
        code.moveTo(block);
        if (code.volume.isTurned()) {
            code.volume.turn(values, spare, false);
        }
        code.bands.forward(code.volume.isTurned() ? spare : values, packed);
        finest = notchesOf(Log2.of(kernels.peak(packed, 0, block.values())) + exponent - PRECISION_BITS);
        int lows = code.bands.bands[0].values();
        double sum = 0;
        for (int i = 0; i < lows; i++) {
            sum += packed[i];
        }
        lowMean = (float) (sum / lows);
        for (int band = 1; band < code.bands.count; band++) {
            peaks[band] = kernels.peak(packed, code.bands.bands[band].start, code.bands.bands[band].values());
        }
        describe(block.values(), lows, live);
        return curve;
    }

    private void describe(int count, int lows, int live) {
        Arrays.fill(histogram, 0);
        for (int i = 0; i < count; i += GROUP) {
            float energy = 0;
            for (int k = i; k < Math.min(count, i + GROUP); k++) {
                float value = k < lows ? packed[k] - lowMean : packed[k];
                energy += value * value;
            }
            histogram[Float.floatToRawIntBits(energy) >>> 22] += Math.min(GROUP, count - i);
        }
        curve.start(live, 128 + 4 * code.bands.count, MOST_BITS);
        for (int bin = histogram.length - 1; bin > 0; bin--) {
            if (histogram[bin] > 0) {
                curve.add(
                        histogram[bin],
                        Log2.of(Float.intBitsToFloat((2 * bin + 1) << 21) / GROUP) + 2 * exponent + GROUP_BIAS);
            }
        }
        // The mean alone still needs a step that shows it.
        curve.add(1, Log2.of(Math.max((double) lowMean * lowMean, Float.MIN_NORMAL)) + 2 * exponent);
        curve.finish();
    }

    private static int notchesOf(double logStep) {
        return (int) Math.rint(Math.scalb(
                Math.min(Math.max(logStep, 1 - Step.MAX_OCTAVES), Step.MAX_OCTAVES - 1), RESOLUTION));
    }

    private int notchesAt(double level) {
        return Math.max(finest, notchesOf((level + LOG_ERROR_UNDER_STEP) / 2));
    }

    private static double levelAt(int notches) {
        return 2 * Math.scalb((double) notches, -RESOLUTION) - LOG_ERROR_UNDER_STEP;
    }

    private float perStep() {
        return (float) Log2.pow(exponent - Math.scalb((double) notches, -RESOLUTION));
    }

    /** Writes the values last taken with about this logarithm of the error variance, in as many bits as that takes. */
    public void encodeAt(double level, BitWriter out) {
        guess(notchesAt(level));
        search(notches);
        write(out);
    }

    /** Writes the values last taken in at most so many bits, or returns false and writes nothing. */
    public boolean encodeWithin(int budget, BitWriter out) {
        double tolerance = 8 + Math.min(TOLERATED_BITS * code.volume.values(), TOLERATED_SHARE * budget);
        double aim = budget - DOUBT_BITS - tolerance / 2;
        int guessed = notchesAt(curve.levelFor(aim));
        int next = corrected(guessed, guess(guessed), aim);
        double most = 0;
        // The last passes over and under the aim, which bracket the step.
        int fine = 0;
        int coarse = 0;
        double over = 0;
        double under = 0;
        for (int pass = 0;
                pass
                        < (most + FAR_TOLERANCES * tolerance > budget
                                ? USUAL_PASSES
                                : most > 0 ? 2 * USUAL_PASSES : MAX_PASSES);
                pass++) {
            if (Math.abs(next - guessed) > REGUESS_NOTCHES) {
                guessed = next;
                guess(guessed);
            }
            double bits = search(next) + DOUBT_BITS;

            if (bits <= budget && (bits + tolerance >= budget || next == finest)) {
                write(out);
                return true;
            }
            if (bits <= budget && bits > most) {
                most = bits;
                kept.save();
            }
            if (bits > aim) {
                fine = next;
                over = bits - aim;
            } else {
                coarse = next;
                under = aim - bits;
            }
            int better = over > 0 && under > 0
                    ? fine + (int) Math.rint((coarse - fine) * over / (over + under))
                    : corrected(next, bits, aim);
            // Passes differ by chance too, so late ones that have nothing yet make sure by ever coarser steps.
            int caution =
                    most > 0 || pass + 2 < USUAL_PASSES ? 0 : 2 << Math.min(pass + 2 - USUAL_PASSES, RESOLUTION + 1);
            next = Math.min(Math.max(better, caution > 0 ? next : finest) + caution, Step.MAX_OCTAVES << RESOLUTION);
        }
        if (most > 0) {
            kept.restore();
            write(out);
        }
        return most > 0;
    }

    /** A pass that fitted. */
    private final class Kept {
        private final long[] path = new long[indices.length];
        private final int[] grades = new int[code.grades.length];
        private int step;
        private int count;

        void save() {
            System.arraycopy(indices, 0, path, 0, coded);
            System.arraycopy(code.grades, 0, grades, 0, grades.length);
            step = notches;
            count = coded;
        }

        void restore() {
            notches = step;
            coded = count;
            System.arraycopy(path, 0, indices, 0, coded);
            System.arraycopy(grades, 0, code.grades, 0, grades.length);
            code.trellis.walk(indices, code.levels, coded);
            measurePath();
        }
    }

    /** The step at which the curve, scaled through a measured point, meets the aim. */
    private int corrected(int measured, double bits, double aim) {
        double expected = curve.bits(levelAt(measured));
        double change = (aim - bits) * (bits < code.volume.values() ? expected / bits : 1);
        return notchesAt(curve.levelFor(expected + change));
    }

    /** Picks the bands to code at a step, gathers them, and guesses their levels by rounding as if the states took turns. Returns the bits of that guess. */
    private double guess(int step) {
        notches = step;
        float perStep = perStep();
        coded = 0;
        for (int index = 0; index < code.bands.count; index++) {
            Bands.Band band = code.bands.bands[index];
            System.arraycopy(packed, band.start, spare, coded, band.values());
            if (index == 0) {
                centerLows();
                peaks[0] = kernels.peak(spare, 0, band.values());
            }
            code.grades[index] = peaks[index] * perStep < LEAST_PEAK ? 0 : 1;
            coded += code.grades[index] * band.values();
        }
        for (int i = 0; i < coded; i++) {
            float size = Math.abs(spare[i]) * perStep;
            int odd = (i ^ i >> 5) & 1;
            long index = size < DEAD_ZONE ? 0 : (int) (size + 0.8f + odd) >> 1;
            indices[i] = index;
            code.levels[i] = Math.max(0, 2 * index - odd);
        }
        findContexts();
        for (int i = 0; i < coded; i++) {
            contexts[i] = (short) (contexts[i] + ((i ^ i >> 5) & 1));
        }
        return bits();
    }

    /** Puts the low band, less its mean as that is sent, first among the coded coefficients. */
    private void centerLows() {
        float mean = (float) (sentMean() / (double) perStep());
        for (int i = 0; i < code.bands.bands[0].values(); i++) {
            spare[i] = packed[i] - mean;
        }
    }

    private long sentMean() {
        return (long) Math.rint(lowMean * (double) perStep());
    }

    private double search(int step) {
        notches = step;
        if (code.grades[0] > 0) {
            centerLows();
        }
        code.trellis.search(spare, perStep(), contexts, coded, numbers, PRICE, indices, code.levels);
        return measurePath();
    }

    private double measurePath() {
        findContexts();
        code.trellis.markParities(indices, contexts, coded);
        return bits();
    }

    private void findContexts() {
        for (int band = 0, i = 0; band < code.bands.count; band++) {
            if (code.grades[band] > 0) {
                int values = code.bands.bands[band].values();
                long sum = 0;
                for (int end = i + values; i < end; i++) {
                    sum += Math.abs(code.levels[i]);
                }
                code.grades[band] = BandCode.gradeOf((double) sum / values);
            }
        }
        code.pass(null, contexts);
    }

    private double bits() {
        int header = BitWriter.signedLength(notches - ((long) stepAnchor << RESOLUTION), RESOLUTION)
                + BitWriter.signedLength(sentMean(), MEAN_ORDER)
                + 1;
        return coded == 0 ? header : header + code.gradeBits() + numbers.plan(indices, contexts, coded);
    }

    private void write(BitWriter out) {
        out.signed(notches - ((long) stepAnchor << RESOLUTION), RESOLUTION);
        out.signed(sentMean(), MEAN_ORDER);
        out.flag(coded > 0);
        if (coded > 0) {
            code.writeGrades(out);
            numbers.write(indices, contexts, coded, out);
        }
    }

    /** Gives what a {@link WaveletDecoder} would read from the last code written. */
    public void decoded(float[] values, Step step) {
        step.set(notches, RESOLUTION);
        code.restore(sentMean(), values, spare);
    }
}
