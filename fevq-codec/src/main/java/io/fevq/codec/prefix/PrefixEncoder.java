package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.ScalarTrellis;
import io.fevq.codec.kernel.Survivors;
import java.util.List;

/** Writes codes: picks the profile that suits a vector, and then the finest step that fits. For one thread. */
public final class PrefixEncoder {
    /** Passes until some code fits. The stride doubles, so they cover every step that could. */
    private static final int MAX_PASSES = 24;

    /** Passes in all once one fits, and the same for trellises of over 32 states. */
    private static final int PASSES = 4;

    private static final int THOROUGH_PASSES = 10;

    /** A code is kept if it leaves no more than this many bits a coefficient unused, which is 0.09 dB at worst. */
    private static final double TOLERATED_BITS = 0.015;

    private static final double TOLERATED_BITS_THOROUGH = 0.004;

    /** Float coefficients carry no more than about this many bits. */
    private static final int PRECISION_BITS = 21;

    /** A later profile must promise this share of the error, since forecasts are rough. */
    private static final double CLEARLY_BETTER = 0.97;

    private final CodePlan plan;
    private final Kernels kernels;
    private final Forecast forecast = new Forecast();
    private final Survivors survivors = new Survivors();
    private final BitWriter writer = new BitWriter();
    private final int[] targets;
    private final int[] symbols;

    private Pass trial;
    private Pass best;

    /** One search's outcome. */
    private final class Pass {
        final Tail tail = new Tail(plan.bytes());
        final int[] cells = new int[plan.width()];

        /** Each coefficient's point, plus one half. */
        final int[] levels = new int[plan.width()];
    }

    public PrefixEncoder(CodePlan plan, Kernels kernels) {
        this.plan = plan;
        this.kernels = kernels;
        targets = new int[plan.width()];
        symbols = new int[plan.width()];

        trial = new Pass();
        best = new Pass();
    }

    /**
     * Writes a vector's code, and completes its head.
     *
     * @param head says whether the vector is centered, and whether it has length one
     * @param trained the coefficients under the model's transform, in units of two to the exponent
     * @param plain the same under a plain rotation
     */
    public void encode(Head head, float[] trained, float[] plain, int exponent, byte[] out, int at) {
        head.profile = Head.NONE;
        for (int first = head.centered ? Head.USUAL : Head.USUAL + 1;
                first < CodePlan.PROFILES && head.profile == Head.NONE; ) {
            int profile = choose(first, trained, plain);
            boolean fits = fill(profile, profile == Head.PLAIN ? plain : trained, exponent, head);
            head.profile = fits && (profile != Head.USUAL || plan.heads().fitsShort(head)) ? profile : Head.NONE;
            first = profile + 1;
        }
        write(head, out, at);
    }

    /** Writes the code of zero or of the center. */
    public void encodeNone(Head head, byte[] out, int at) {
        head.profile = Head.NONE;
        write(head, out, at);
    }

    private int choose(int first, float[] trained, float[] plain) {
        int chosen = Head.PLAIN;
        double least = Double.POSITIVE_INFINITY;
        for (int profile = first; profile < CodePlan.PROFILES; profile++) {
            forecast.make(
                    plan.profiles().get(profile),
                    plan.budget(profile),
                    profile == Head.PLAIN ? plain : trained,
                    kernels);
            if (forecast.error < least * CLEARLY_BETTER) {
                least = forecast.error;
                chosen = profile;
            }
        }
        return chosen;
    }

    /** Seeks the finest step that fits, into {@link #best} and the head, and returns whether there is one. */
    boolean fill(int number, float[] coefficients, int exponent, Head head) {
        Profile profile = plan.profiles().get(number);
        Heads heads = plan.heads();
        forecast.make(profile, plan.budget(number), coefficients, kernels);
        boolean thorough = plan.trellis().memory() > 5;
        int room = plan.budget(number) - Long.SIZE * plan.words();
        double tolerance =
                Math.max(thorough ? 1 : 2, profile.coded() * (thorough ? TOLERATED_BITS_THOROUGH : TOLERATED_BITS));
        double bitsPerNotch = Math.scalb(forecast.bitsPerOctave, -heads.resolution);
        double finestLog = Log2.of(kernels.peak(coefficients, 0, profile.coded())) - PRECISION_BITS + exponent;
        int tooFine = Math.max(heads.finest() - 1, (int) Math.scalb(finestLog, heads.resolution));
        int fits = heads.coarsest() + 1;
        double wanted = Math.scalb(forecast.logStep + exponent, heads.resolution);
        boolean fitted = false;
        for (int pass = 0; pass < MAX_PASSES && tooFine + 1 < fits; pass++) {
            int notches = Math.min(Math.max((int) Math.rint(wanted), tooFine + 1), fits - 1);
            int spare =
                    room - search(profile, coefficients, Math.scalb((double) notches, -heads.resolution) - exponent);
            if (spare >= 0) {
                Pass beaten = best;
                best = trial;
                trial = beaten;
                fits = notches;
                fitted = true;
            } else {
                tooFine = notches;
            }
            if (spare >= 0 && spare <= tolerance || fitted && pass + 1 >= (thorough ? THOROUGH_PASSES : PASSES)) {
                break;
            }
            double caution = fitted || pass < 2 ? 0 : 1 << pass - 2;
            wanted = notches
                    + caution
                    + Math.min(
                            Math.max((tolerance / 2 - spare) / bitsPerNotch, -(1 << heads.resolution)),
                            1 << heads.resolution);
        }
        head.notches = fits;
        if (fitted && plan.words() > 0) {
            measure(profile, head);
        }
        return fitted;
    }

    /** Runs one pass into {@link #trial}, and returns the bits of its tail. */
    private int search(Profile profile, float[] coefficients, double logStep) {
        List<Profile.Span> spans = profile.spans();
        double perStep = Kernels.TARGET_ONE * Log2.pow(-logStep);
        for (int i = 0; i < spans.size(); i++) {
            Profile.Span span = spans.get(i);
            kernels.fix(coefficients, span.start(), targets, span.start(), span.length(), (float)
                    (perStep * span.table().gain));
        }
        ScalarTrellis.search(plan.trellis(), targets, symbols, 0, 1, profile.coded(), survivors);
        System.arraycopy(symbols, 0, trial.levels, 0, profile.coded());
        ScalarTrellis.walk(plan.trellis(), trial.levels, 0, 1, profile.coded());
        trial.tail.clear();
        for (int i = spans.size() - 1; i >= 0; i--) {
            push(spans.get(i), trial);
        }
        return trial.tail.bits();
    }

    private void push(Profile.Span span, Pass pass) {
        CellTable table = span.table();
        for (int i = span.end() - 1; i >= span.start(); i--) {
            if (table.rawBits > 0) {
                pass.tail.pushBits(symbols[i], table.rawBits);
            }
            int symbol = symbols[i] >> table.rawBits;
            int kept = Math.min(Math.max(symbol, table.lowest), table.highest);
            if (kept == table.lowest || kept == table.highest) {
                pass.tail.pushNumber(Math.abs(symbol - kept));
            }
            // Even states mirror their symbols, so their cells are mirrored back.
            pass.cells[i] = pass.tail.push(table, kept) ^ (pass.levels[i] & 1) - 1;
        }
    }

    private void write(Head head, byte[] out, int at) {
        writer.clear();
        if (head.profile == Head.NONE) {
            for (int half = 0; half < 2 * plan.words(); half++) {
                writer.write(0, Integer.SIZE);
            }
            plan.heads().write(head, writer);
        } else {
            writeCells(plan.profiles().get(head.profile));
            plan.heads().write(head, writer);
            best.tail.write(writer, 8 * plan.bytes() - writer.position());
        }
        writer.copyTo(out, at, plan.bytes());
    }

    /** Finds the energy and the stretch of {@link #best}. */
    private void measure(Profile profile, Head head) {
        double energy = 0;
        double agreement = 0;
        for (int i = 0; i < profile.spans().size(); i++) {
            Profile.Span span = profile.spans().get(i);
            CellTable table = span.table();
            for (int place = span.start(); place < span.end(); place++) {
                double point = (best.levels[place] - 0.5) * table.gain;
                energy += point * point;
                agreement += point * table.guess(best.cells[place]);
            }
        }
        head.energy = (int) Math.rint(Math.scalb(Log2.of(energy), plan.heads().energyResolution));
        head.stretch = (int) Math.rint(Math.scalb(Log2.of(energy) - Log2.of(agreement), plan.heads().energyResolution));
    }

    private void writeCells(Profile profile) {
        for (int i = 0; i < profile.spans().size(); i++) {
            Profile.Span span = profile.spans().get(i);
            for (int place = span.start(); span.table().cellBits > 0 && place < span.end(); place++) {
                writer.write(best.cells[place], span.table().cellBits);
            }
        }
    }
}
