package io.fevq.codec.plan;

import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.stream.DeflatedArray;
import io.fevq.codec.train.BoundedSchemes;
import io.fevq.codec.train.Coding;
import io.fevq.codec.train.QualitySearch;
import io.fevq.codec.values.ErrorBound;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Stores arrays for a goal that is an error rather than a size. */
final class OpenEnded {
    /** Small arrays are exact while they take one part in this many of the large ones' bytes. */
    private static final int SMALL_PART = 10;

    /** An exact code of over this share of an array's bytes may lose to DEFLATE, which finds long repeats. */
    private static final double WORTH_DEFLATING = 0.25;

    /** Labels and coordinates are exact if that takes at most this many times the bytes, and {@link #SLACK} more. A curve that only rises looks like an axis too. */
    private static final int VITAL_TIMES = 3;

    private static final int SLACK = 1024;

    private interface Way {
        void store(PlannedArray array) throws IOException;
    }

    private OpenEnded() {}

    static void atQuality(List<PlannedArray> free, double decibels) throws IOException {
        Set<PlannedArray> small = new LinkedHashSet<>(ArrayKinds.smallBesideLarge(free));
        storeAll(free, true, array -> Safeguards.keepZeros(array, Long.MAX_VALUE), array -> {
            if (small.contains(array)
                    && ArrayKinds.hasOneSign(array)
                    && Safeguards.keepRelatively(array, Long.MAX_VALUE)
                    && (!array.isLossy()
                            || Objects.requireNonNull(array.stored().error()).snrDb() >= decibels)) {
                return;
            }
            Optional<Coding> coding = array.leastCodedBytes() < array.info().bytes()
                    ? QualitySearch.least(array.view(), decibels, array.job().results())
                    : Optional.empty();
            array.storeVerbatim();
            if (coding.isPresent() && !(small.contains(array) && ArrayKinds.hasOneSign(array))) {
                array.store(coding.get().blocks());
            }
            if (!Safeguards.keepExactly(
                            array, Math.min(array.entry().bytes(), array.info().bytes()))
                    && coding.isPresent()) {
                Safeguards.warnOfIdentifiers(array, coding.get());
            }
        });
    }

    /** @param generous whether coordinates, labels and small arrays may take more bytes to be exact */
    static void within(List<PlannedArray> free, ErrorBound bound, boolean generous) throws IOException {
        storeAll(free, generous, array -> maskFor(array, bound), array -> {
            array.storeVerbatim();
            Optional<BoundedSchemes.Choice> choice = BoundedSchemes.within(array.scanned(), array.sample(), bound);
            Safeguards.store(
                    array,
                    choice,
                    array.info().bytes() - 1 - array.maskBytes(),
                    array.job().progress()::coded);
            if ((double) array.entry().bytes()
                            > WORTH_DEFLATING * (double) array.info().bytes()
                    && DeflatedArray.estimate(array.source()) < array.entry().bytes()) {
                array.storeDeflated();
            }
        });
    }

    /** A value that marks missing data would cost its neighbours dearly, and must be exact in any case, so it is masked unasked. */
    private static void maskFor(PlannedArray array, ErrorBound bound) throws IOException {
        array.maskBy(new MaskRules(array.rules().missing(), false, bound.isExact()));
        OptionalDouble missing = array.rules().missing().isPresent()
                ? array.rules().missing()
                : array.census().suspectedFill();
        MaskRules rules = new MaskRules(missing, false, bound.isExact());
        array.adopt(rules, array.rescanned(rules));
        Safeguards.keepZeros(array, Long.MAX_VALUE);
    }

    private static void storeAll(List<PlannedArray> free, boolean generous, Way masking, Way coding)
            throws IOException {
        Set<PlannedArray> small = new LinkedHashSet<>(ArrayKinds.smallBesideLarge(free));
        long large = 0;
        for (PlannedArray array : free) {
            if (!small.contains(array)) {
                store(array, 0, generous, masking, coding);
                boolean axis = generous && free.size() > 1 && ArrayKinds.hasCoordinateName(array);
                if (axis && array.isLossy()) {
                    Safeguards.keepExactly(array, Long.MAX_VALUE);
                    array.warnings().clear();
                    array.forgetSample();
                }
                large += array.entry().bytes();
            }
        }
        long room = generous ? large / SMALL_PART : 0;
        for (PlannedArray array : small.stream()
                .sorted(Comparator.comparingLong(other -> other.info().bytes()))
                .toList()) {
            store(array, generous && ArrayKinds.isCoordinate(array) ? Long.MAX_VALUE : room, generous, masking, coding);
            room -= array.isLossy() ? 0 : array.entry().bytes();
        }
    }

    private static void store(PlannedArray array, long exactBytes, boolean generous, Way masking, Way coding)
            throws IOException {
        masking.store(array);
        if (!Safeguards.keepExactly(array, array.census().isConstant() ? Long.MAX_VALUE : exactBytes)) {
            coding.store(array);
            if (generous
                    && array.isLossy()
                    && (ArrayKinds.isCoordinate(array) || ArrayKinds.isLabels(array))
                    && Safeguards.keepExactly(array, VITAL_TIMES * array.entry().bytes() + SLACK)) {
                array.warnings().clear();
            }
        }
        array.forgetSample();
    }
}
