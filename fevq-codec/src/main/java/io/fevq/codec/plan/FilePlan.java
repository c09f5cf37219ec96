package io.fevq.codec.plan;

import io.fevq.codec.ArraySource;
import io.fevq.codec.BudgetTooSmallException;
import io.fevq.codec.Dataset;
import io.fevq.codec.Warning;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.Storage;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.scheme.Blocks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** How every array of a dataset will be stored, and so the header and the exact size of the file. */
public record FilePlan(Header header, List<PlannedArray> arrays, List<Warning> warnings) {
    public static FilePlan of(Dataset dataset, Goal goal, ToDoubleFunction<String> weights, Dataset moments, Job job)
            throws IOException {
        try {
            Optional<FilePlan> plan = attempt(dataset, goal, weights, moments, job);
            if (plan.isPresent()) {
                return plan.get();
            }
        } catch (BudgetTooSmallException refused) {
            if (!Keys.areIn(dataset)) {
                throw refused;
            }
        }
        return attempt(Keys.released(dataset), goal, weights, moments, job).orElseThrow();
    }

    /** Nothing if the keys would take most of a size. */
    private static Optional<FilePlan> attempt(
            Dataset dataset, Goal goal, ToDoubleFunction<String> weights, Dataset moments, Job job) throws IOException {
        byte[] text = Header.text(dataset);
        List<PlannedArray> arrays = new ArrayList<>();
        for (ArraySource source : dataset.arrays()) {
            arrays.add(
                    new PlannedArray(source, weights.applyAsDouble(source.info().name()), job));
        }
        arrays.forEach(Keys::warnIfReleased);
        List<Warning> warnings = Calibrated.match(arrays, moments);
        Copies.find(arrays);
        List<PlannedArray> free = new ArrayList<>();
        for (PlannedArray array : arrays) {
            if (array.stored().storage() == Storage.COPY) {
                continue;
            }
            if (array.isExact()) {
                // A table's column is far smaller by its decimals than as deflated doubles.
                if (array.source().digits().isPresent() && array.info().values() > 0) {
                    array.maskBy(new MaskRules(array.rules().missing(), false, true));
                    Safeguards.keepExactly(array, Long.MAX_VALUE);
                    array.forgetSample();
                }
                array.storeDeflated();
            } else if (array.info().values() > 0) {
                free.add(array);
            }
        }
        int pageShift = Header.MIN_PAGE_SHIFT;
        if (goal instanceof Goal.Quality quality) {
            OpenEnded.atQuality(free, quality.decibels());
        } else if (goal instanceof Goal.Bound bound) {
            OpenEnded.within(free, bound.bound(), true);
            if (bound.limit() != null) {
                Budget budget = new Budget(bound.limit(), text.length, arrays, free);
                if (!budget.fits() && !bound.bound().isExact()) {
                    OpenEnded.within(free, bound.bound(), false);
                }
                pageShift = budget.requireFit();
            }
        } else if (goal instanceof Goal.Codes codes) {
            for (PlannedArray array : free) {
                storeCodes(
                        array, codes.blocks().apply(array.info(), job.settings().effort()));
            }
        } else {
            Budget budget = new Budget(goal, text.length, arrays, free);
            if (goal instanceof Goal.Size && Keys.crowd(arrays, free, budget.fullPool())) {
                return Optional.empty();
            }
            pageShift = budget.share();
        }
        return Optional.of(new FilePlan(
                Header.of(
                        text,
                        dataset.metadata(),
                        arrays.stream().map(PlannedArray::entry).toList(),
                        pageShift),
                arrays,
                warnings));
    }

    private static void storeCodes(PlannedArray array, Blocks blocks) throws IOException {
        if (array.census().isConstant()) {
            array.storeConstant();
        } else {
            array.storeGiven(blocks);
        }
    }

    public boolean isLossy() {
        return arrays.stream().anyMatch(PlannedArray::isLossy);
    }
}
