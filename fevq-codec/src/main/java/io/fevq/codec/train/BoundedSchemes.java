package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.Digits;
import io.fevq.codec.Effort;
import io.fevq.codec.Transform;
import io.fevq.codec.bounded.CorrectedScheme;
import io.fevq.codec.bounded.Lattice;
import io.fevq.codec.bounded.PatternScheme;
import io.fevq.codec.bounded.PredictedScheme;
import io.fevq.codec.context.NeighborCoder;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.predict.PredictiveCoder;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Picks the scheme that holds an array within a bound, or exactly, in the fewest bytes, by trials on a sample of its blocks. */
public final class BoundedSchemes {
    /** The lattice points to a step. Predictions fall between the steps, and this many places them well enough. */
    private static final int FINE_STEP = 63;

    /** How quickly residuals' magnitudes are forgotten, in sixteenths. A grid has neighbours all around, and needs no long memory. */
    private static final int SIGNAL_RATE = 1;

    private static final int GRID_RATE = 7;

    /** A signal of more channels may be a narrow grid. */
    private static final int STEREO = 2;

    /** Exact codes compete with a bound up to this many of the type's spacings. */
    private static final int NEAR_EXACT = 16;

    /** From this many bits a value they compete anyway, since the values may lie on a lattice that is coarser than the bound. */
    private static final int HIDDEN_LATTICE_BITS = 6;

    /** The levels at which a transform is tried, in octaves of variance from the squared bound. The best is near the first at high rates, and rises as they fall. */
    private static final double[] LEVELS = {-1.6, -1, -0.4, 0.2};

    /** A transform is slower, so it must take under this share of the predictor's bytes. */
    private static final double TRANSFORM_HANDICAP = 0.98;

    /** Beyond this many bits a value floats do not carry a transform. */
    private static final int TRANSFORM_BITS = 14;

    /** On smooth grids a transform beat the predictor only under about 1.4 bits a value, and trying one takes ten times as long as coding. */
    private static final double GRID_TRANSFORM_BITS = 1.75;

    private static final int FIRST_LOOK = 3 * Layout.USUAL_BLOCK_VALUES;
    private static final int TRIAL_VALUES = 12 * Layout.USUAL_BLOCK_VALUES;

    /** How far over a limit the estimates of the first look and of the trial may be, for an array whose blocks are unlike. */
    private static final double FIRST_DOUBT = 2;

    private static final double TRIAL_DOUBT = 1.25;

    /** A scheme and about the bytes that it takes. */
    public record Choice(PatternScheme scheme, ErrorBound bound, double bytes) {}

    private BoundedSchemes() {}

    /** The best exact scheme, if it may well fit into so many bytes. */
    public static Optional<Choice> exact(ScannedArray array, PatternSample sample, long limit) throws IOException {
        List<PatternScheme> schemes = ExactSchemes.build(
                array,
                sample,
                8.0
                        * (double) limit
                        / (double) Math.max(1, array.scan().census().unmasked()));
        List<PatternScheme> hopeful = new ArrayList<>();
        for (PatternScheme scheme : schemes) {
            if (array.info().values() <= FIRST_LOOK
                    || array.encoder(scheme, ErrorBound.EXACT).estimate(FIRST_LOOK) <= FIRST_DOUBT * (double) limit) {
                hopeful.add(scheme);
            }
        }
        return best(array, hopeful, ErrorBound.EXACT)
                .filter(choice -> choice.bytes <= TRIAL_DOUBT * (double) limit + 16);
    }

    /** The best scheme within a bound, if any beats the array's own bytes. */
    public static Optional<Choice> within(ScannedArray array, PatternSample sample, ErrorBound bound)
            throws IOException {
        if (bound.isExact()) {
            return exact(array, sample, array.info().bytes());
        }
        ValueLimits limits = array.range();
        Optional<Choice> best = best(array, bound.relative() ? relative(array, bound) : absolute(array, bound), bound);
        long bytes = (long)
                (double) best.map(Choice::bytes).orElse((double) array.info().bytes());
        double size = bound.relative() ? bound.size() * limits.peak() : bound.size();
        if (best.isEmpty()
                || 8 * bytes > HIDDEN_LATTICE_BITS * array.info().values()
                || size < NEAR_EXACT * 2 * limits.rounding()
                || sample.hasFewValues(NeighborCoder.MAX_SYMBOLS)
                || bound.relative() && sample.type.isInteger()) {
            best = better(best, exact(array, sample, bytes), 1);
        }
        boolean transforms = !bound.relative()
                && array.settings().effort() != Effort.FAST
                && 8 * bytes < TRANSFORM_BITS * array.info().values()
                && aim(limits, bound) > limits.rounding();
        if (!transforms) {
            return best;
        }
        SchemeChooser chooser = new SchemeChooser(array);
        boolean hopeless = array.settings().effort() != Effort.BEST
                && array.settings().transform() == Transform.AUTO
                && 8.0 * (double) bytes
                        > GRID_TRANSFORM_BITS * (double) array.scan().census().unmasked()
                && chooser.isSmoothGrid();
        return hopeless ? best : better(best, corrected(array, chooser, bound, bytes), TRANSFORM_HANDICAP);
    }

    private static Optional<Choice> better(Optional<Choice> known, Optional<Choice> other, double handicap) {
        return other.isPresent() && (known.isEmpty() || other.get().bytes < handicap * known.get().bytes)
                ? other
                : known;
    }

    private static Optional<Choice> best(ScannedArray array, List<PatternScheme> schemes, ErrorBound bound)
            throws IOException {
        Optional<Choice> best = Optional.empty();
        for (PatternScheme scheme : schemes) {
            best = better(best, Optional.of(tried(array, scheme, bound)), 1);
        }
        return best;
    }

    private static Choice tried(ScannedArray array, PatternScheme scheme, ErrorBound bound) throws IOException {
        return new Choice(scheme, bound, array.encoder(scheme, bound).estimate(TRIAL_VALUES));
    }

    /** The predictors that suit the array's shape. */
    static List<PatternScheme> predicted(ScannedArray array, Lattice lattice, long step) {
        ArrayInfo info = array.info();
        Layout layout = GridLayouts.of(array, 3);
        int along = GridLayouts.along(info);
        boolean signal = GridLayouts.timeAxis(info) >= 0;
        List<PatternScheme> schemes = new ArrayList<>();
        if (signal) {
            schemes.add(new PredictedScheme(layout, array.range(), lattice, step, along, true, SIGNAL_RATE));
        }
        if (!signal || info.values() / layout.length(along) > STEREO) {
            schemes.add(new PredictedScheme(layout, array.range(), lattice, step, along, false, GRID_RATE));
        }
        return schemes;
    }

    /** The distance to aim within before rounding. Where the largest values round coarsely, patches are cheaper than room for them. */
    private static double aim(ValueLimits limits, ErrorBound bound) {
        if (limits.type().isInteger()) {
            return Math.floor(bound.size()) + 0.49;
        }
        return Math.min(bound.safeSize() - Math.min(limits.rounding(), bound.size() / 8), Double.MAX_VALUE / 4);
    }

    private static List<PatternScheme> absolute(ScannedArray array, ErrorBound bound) {
        ValueLimits limits = array.range();
        double room = Math.scalb(1.0, PredictiveCoder.MAX_BITS - 2);
        if (limits.type().isInteger()) {
            long step = 2 * (long) Math.min(bound.size(), 0x1p51) + 1;
            boolean wide = limits.high() - limits.low() > room
                    || limits.peak() > 0x1p62
                    || (double) step > room
                    || limits.type().bits() == Long.SIZE && limits.lowRank() < -(1L << 62);
            return wide
                    ? predicted(array, new Lattice(Lattice.Kind.WHOLE, (double) step, 0), 1)
                    : predicted(array, new Lattice(Lattice.Kind.WHOLE, 1, 0), step);
        }
        List<PatternScheme> schemes = new ArrayList<>();
        int decimals = array.source().digits().map(Digits::decimals).orElse(Integer.MAX_VALUE);
        if (decimals <= ValueLimits.MAX_TEN
                && Math.max(limits.peak(), bound.size()) * ValueLimits.ten(decimals) < room / 2) {
            long half = (long) (bound.safeSize() * ValueLimits.ten(decimals));
            schemes.addAll(predicted(array, new Lattice(Lattice.Kind.DECIMAL, decimals, 0), 2 * half + 1));
        }
        double aim = aim(limits, bound);
        int step = (limits.high() / 2 - limits.low() / 2) / aim * FINE_STEP < room ? FINE_STEP : 1;
        double unit = aim / step * 2;
        if (unit >= Double.MIN_NORMAL) {
            schemes.addAll(predicted(
                    array,
                    new Lattice(Lattice.Kind.UNIFORM, unit, Math.min(Math.max(0, limits.low()), limits.high())),
                    step));
        }
        return schemes;
    }

    private static List<PatternScheme> relative(ScannedArray array, ErrorBound bound) {
        ValueBits type = array.range().type();
        double rounding = type.isInteger() ? 0 : type.spacing(1.5) / 2;
        // The logarithm and the power are good to about a part in a thousand million.
        double aim = bound.safeSize() - Math.min(rounding, bound.size() / 8) - 4e-9;
        return aim < 1e-8
                ? List.of()
                : predicted(
                        array,
                        new Lattice(
                                Lattice.Kind.LOGARITHMIC, 2 * StrictMath.log1p(aim) / StrictMath.log(2) / FINE_STEP, 0),
                        FINE_STEP);
    }

    /** The transform that is best at about the predictor's size, at the level that needs the fewest bytes with its corrections. */
    private static Optional<Choice> corrected(ScannedArray array, SchemeChooser chooser, ErrorBound bound, long bytes)
            throws IOException {
        ValueLimits limits = array.range();
        double aim = aim(limits, bound);
        long own = Math.max(
                SchemeChooser.leastBytes(array),
                bytes - Math.min(bytes / 3, array.info().values() / 24));
        SizedScheme inner = chooser.chooseForAnyRate(own);
        double bits =
                8.0 * (double) own / (double) Math.max(1, array.scan().census().unmasked());
        Optional<Choice> best = Optional.empty();
        for (double level : LEVELS) {
            Choice choice = tried(
                    array,
                    new CorrectedScheme(inner, array.info().type(), limits, 2 * aim, 2 * Log2.of(aim) + level, bits),
                    bound);
            if (best.isPresent() && choice.bytes >= best.get().bytes) {
                break;
            }
            best = Optional.of(choice);
        }
        return best;
    }
}
