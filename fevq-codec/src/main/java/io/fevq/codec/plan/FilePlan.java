package io.fevq.codec.plan;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.Spool;
import io.fevq.codec.file.Storage;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.train.Coding;
import io.fevq.codec.train.QualitySearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** How every array of a dataset will be stored, and so the header and the exact size of the file. */
public record FilePlan(Header header, List<PlannedArray> arrays) {
    public static FilePlan of(
            Dataset dataset,
            Goal goal,
            ToDoubleFunction<String> weights,
            Settings settings,
            Spool spool,
            Progress progress)
            throws IOException {
        byte[] text = Header.text(dataset);
        List<PlannedArray> arrays = new ArrayList<>();
        List<PlannedArray> free = new ArrayList<>();
        for (ArraySource source : dataset.arrays()) {
            PlannedArray array =
                    new PlannedArray(source, weights.applyAsDouble(source.info().name()), settings, spool, progress);
            arrays.add(array);
            if (array.isExact()) {
                array.storeDeflated();
            } else if (source.info().values() > 0) {
                free.add(array);
            }
        }
        int pageShift = Header.MIN_PAGE_SHIFT;
        if (goal instanceof Goal.Quality quality) {
            for (PlannedArray array : free) {
                storeAtQuality(array, quality.decibels());
            }
        } else if (goal instanceof Goal.Codes codes) {
            for (PlannedArray array : free) {
                Blocks blocks = codes.blocks().apply(array.info(), settings.effort());
                if (array.scan().census().isConstant()) {
                    array.storeConstant();
                } else {
                    array.storeGiven(blocks);
                }
            }
        } else {
            pageShift = new Budget(goal, text.length, arrays, free).share();
        }
        List<Entry> entries = new ArrayList<>();
        arrays.forEach(array -> entries.add(array.entry()));
        return new FilePlan(Header.of(text, dataset.metadata(), entries, pageShift), arrays);
    }

    private static void storeAtQuality(PlannedArray array, double decibels) throws IOException {
        if (array.leastCodedBytes() >= array.info().bytes()) {
            return;
        }
        if (array.scan().census().isConstant()) {
            array.storeConstant();
            return;
        }
        Optional<Coding> coding = QualitySearch.least(array.input(), decibels);
        if (coding.isPresent()) {
            array.store(coding.get());
        }
    }

    public boolean isLossy() {
        for (Entry entry : header.entries()) {
            if (entry.storage() == Storage.BLOCKS) {
                return true;
            }
        }
        return false;
    }
}
