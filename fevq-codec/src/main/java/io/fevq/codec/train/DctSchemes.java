package io.fevq.codec.train;

import io.fevq.codec.Effort;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.transform.dct.DctModel;
import io.fevq.codec.transform.dct.GradeTrainer;
import io.fevq.codec.transform.dct.Lap;
import io.fevq.codec.transform.dct.Tiling;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/** Builds {@code dct} schemes. It changes one setting at a time, and keeps a change if a trial on a few blocks has less error. */
final class DctSchemes {
    private static final int TRIAL_BLOCKS = 12;

    /** A small array's trials take one block in this many, but at least the least. */
    private static final int TRIAL_SHARE = 8;

    private static final int LEAST_TRIAL_BLOCKS = 4;

    private static final int FINAL_BLOCKS = 32;

    /** A change must lower the logarithm of the error by this much, about 0.01 dB. */
    private static final double MARGIN = 0.003;

    /**
     * A candidate.
     *
     * @param size the length that tiles aim at
     * @param apart a bit for each axis that is not transformed
     */
    private record Choice(int size, Lap lap, int zone, int apart, boolean quadrature) {}

    private final ArrayProfile profile;
    private final long bytes;
    private final double bits;
    private final Layout layout;
    private final int time;
    private final int trialBlocks;
    private final Center center;
    private final Map<String, int[]> trained = new HashMap<>();
    private final Set<String> tried = new HashSet<>();
    private Choice best;
    private double least = Double.POSITIVE_INFINITY;

    private DctSchemes(ArrayProfile profile, long bytes) {
        this.profile = profile;
        this.bytes = bytes;
        bits = 8 * (double) bytes / (double) profile.info.values();
        layout = GridLayouts.of(profile.array);
        time = GridLayouts.timeAxis(profile.info);
        center = profile.flatCenter();
        trialBlocks = time >= 0 || profile.settings.effort() == Effort.BEST
                ? TRIAL_BLOCKS
                : (int) Math.min(TRIAL_BLOCKS, Math.max(LEAST_TRIAL_BLOCKS, layout.blocks() / TRIAL_SHARE));
        best = new Choice(time >= 0 ? 256 : layout.rank() == 2 ? 16 : 8, Lap.SINE, 32, 0, false);
    }

    static LayeredScheme build(ArrayProfile profile, long bytes) throws IOException {
        return new DctSchemes(profile, bytes).search();
    }

    private LayeredScheme search() throws IOException {
        improves(best);
        for (int axis = 0; axis < layout.rank(); axis++) {
            if (axis != time && (time >= 0 || axis == 0 || axis == layout.rank() - 1)) {
                improves(new Choice(best.size, best.lap, best.zone, best.apart | 1 << axis, false));
            }
        }
        improves(new Choice(best.size, best.lap, best.zone, 0, true));
        climb(
                4,
                Tiling.MAX_TILE,
                choice -> choice.size,
                size -> new Choice(size, best.lap, best.zone, best.apart, best.quadrature));
        improves(new Choice(best.size, Lap.SMOOTH, best.zone, best.apart, best.quadrature));
        improves(new Choice(best.size, Lap.NONE, best.zone, best.apart, best.quadrature));
        climb(
                8,
                1024,
                choice -> choice.zone,
                zone -> new Choice(best.size, best.lap, zone, best.apart, best.quadrature));

        Tiling tiling = tiling(best);

        return scheme(best, layout.blocks() >= trialBlocks ? train(tiling, FINAL_BLOCKS) : gradesFor(tiling));
    }

    /** Doubles a setting while that helps, or else halves it. */
    private void climb(int lowest, int highest, ToIntFunction<Choice> setting, IntFunction<Choice> changed)
            throws IOException {
        int start = setting.applyAsInt(best);
        int next = 2 * start;
        while (next <= highest && improves(changed.apply(next))) {
            next *= 2;
        }
        next = setting.applyAsInt(best) == start ? start / 2 : 0;
        while (next >= lowest && improves(changed.apply(next))) {
            next /= 2;
        }
    }

    private boolean improves(Choice choice) throws IOException {
        Tiling tiling = tiling(choice);
        if (!tiling.fits(layout) || !tried.add(key(tiling) + choice.zone)) {
            return false;
        }
        LayeredScheme scheme = scheme(choice, gradesFor(tiling));
        // The scalar quantiser ranks the candidates as a trellis would, in less time.
        Optional<Coding> coding =
                Coding.within(scheme.withTuning(profile.tuning(new Trellis(0, true), null, bits)), bytes);
        double error = coding.isEmpty()
                ? Double.POSITIVE_INFINITY
                : errorOf(profile.array.encoder(coding.get().blocks()).sample(trialValues()));
        if (!(error < least - MARGIN)) {
            return false;
        }
        best = choice;
        least = error;
        return true;
    }

    /** Where blocks will share their bytes, a quiet one's gain is worth nearly as much as a loud one's. */
    private double errorOf(ErrorSum trial) {
        return profile.settings.even() ? trial.logMeanSquare() : trial.logTypicalSquare();
    }

    private long trialValues() {
        return (long) trialBlocks * Layout.USUAL_BLOCK_VALUES;
    }

    private Tiling tiling(Choice choice) {
        int[] tiles = new int[layout.rank()];
        int room = Tiling.MAX_POSITIONS;
        for (int axis = tiles.length - 1; axis >= 0; axis--) {
            int edge = layout.edge(axis);
            int aim = Math.min(
                    room,
                    (choice.apart >> axis & 1) == 1
                            ? 1
                            : time >= 0 && axis != time ? edge : Math.min(edge, choice.size));
            int count = Math.max(1, (edge + aim / 2) / aim);
            tiles[axis] =
                    edge > Tiling.SHORT_AXIS ? Integer.highestOneBit(aim) : Math.min(room, (edge + count - 1) / count);
            room /= tiles[axis];
        }
        return new Tiling(tiles, choice.lap, choice.quadrature);
    }

    private static String key(Tiling tiling) {
        return Arrays.toString(tiling.tiles()) + tiling.quadrature() + tiling.lap();
    }

    private int[] gradesFor(Tiling tiling) throws IOException {
        int[] grades = trained.get(key(tiling));
        if (grades == null) {
            grades = train(tiling, trialBlocks - 1);
            trained.put(key(tiling), grades);
        }
        return grades;
    }

    private int[] train(Tiling tiling, int blocks) throws IOException {
        GradeTrainer trainer = new GradeTrainer(tiling, bits, profile.settings.kernels(), layout.blockValues());
        profile.sampler(layout, center)
                .visit(
                        Math.max(1, (long) blocks * Layout.USUAL_BLOCK_VALUES / layout.blockValues()),
                        1,
                        0,
                        () -> (values, exponent, box, skip) -> trainer.add(values, box, skip));
        return trainer.grades((double) layout.values() / tiling.positions());
    }

    private LayeredScheme scheme(Choice choice, int[] grades) {
        return profile.scheme(layout, center, new DctModel(tiling(choice), grades, time < 0, choice.zone), bits);
    }
}
