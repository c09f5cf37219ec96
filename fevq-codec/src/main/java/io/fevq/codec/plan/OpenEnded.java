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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Stores arrays for a goal that is an error rather than a size. Nothing has to be given up for it. */
final class OpenEnded {
    /** Small arrays are exact while they take one part in this many of the large ones' bytes. */
    private static final int SMALL_PART = 10;

    /** An exact code of over this share of an array's bytes may lose to DEFLATE, which finds long repeats. */
    private static final double WORTH_DEFLATING = 0.25;

    private interface Way {
        void store(PlannedArray array) throws IOException;
    }

    private OpenEnded() {}

    static void atQuality(List<PlannedArray> free, double decibels) throws IOException {
        storeAll(free, array -> Safeguards.keepZeros(array, Long.MAX_VALUE), array -> {
            Optional<Coding> coding = array.leastCodedBytes() < array.info().bytes()
                    ? QualitySearch.least(array.view(), decibels, array.job().results())
                    : Optional.empty();
            if (coding.isPresent()) {
                array.store(coding.get().blocks());
            }
            Safeguards.keepExactly(
                    array, Math.min(array.entry().bytes(), array.info().bytes()));
        });
    }

    static void within(List<PlannedArray> free, ErrorBound bound) throws IOException {
        storeAll(free, array -> maskFor(array, bound), array -> {
            Optional<BoundedSchemes.Choice> choice = BoundedSchemes.within(array.scanned(), array.sample(), bound);
            Safeguards.store(
                    array,
                    choice,
                    array.info().bytes() - 1 - array.maskBytes(),
                    array.job().progress()::coded);
            if (bound.isExact()
                    && (double) array.entry().bytes()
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

    private static void storeAll(List<PlannedArray> free, Way masking, Way coding) throws IOException {
        Set<PlannedArray> small = new LinkedHashSet<>(ArrayKinds.smallBesideLarge(free));
        long large = 0;
        for (PlannedArray array : free) {
            if (!small.contains(array)) {
                store(array, 0, masking, coding);
                large += array.entry().bytes();
            }
        }
        long room = large / SMALL_PART;
        for (PlannedArray array : small.stream()
                .sorted(Comparator.comparingLong(other -> other.info().bytes()))
                .toList()) {
            store(array, room, masking, coding);
            room -= array.isLossy() ? 0 : array.entry().bytes();
        }
    }

    private static void store(PlannedArray array, long exactBytes, Way masking, Way coding) throws IOException {
        masking.store(array);
        boolean vital = array.census().isConstant() || ArrayKinds.isCoordinate(array) || ArrayKinds.isLabels(array);
        if (!Safeguards.keepExactly(array, vital ? Long.MAX_VALUE : exactBytes)) {
            coding.store(array);
        }
        array.forgetSample();
    }
}
