package io.fevq.codec.mask;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Finds the mask and the census of one page at a time. */
final class PageScanner implements Pipeline.Worker {
    /** Shorter rows of zeros are too likely to be chance. */
    private static final int LEAST_ZERO_ROW = 16;

    /** A block's loudness is told from values this far apart: a prime, so as to meet every column. */
    private static final int LOUDNESS_STRIDE = 17;

    private final ArraySource source;
    private final MaskRules rules;
    private final Chunks.Builder pages;
    private final Census total;
    private final LongConsumer progress;
    private final double missing;
    private final long[] keyPlaces;
    private final ValueBits type;
    private final RawValues raw;
    private final ValueBuffer values;
    private final MaskPage page = new MaskPage();
    private final Census census = new Census();

    /** The page's least value, its greatest, and its number of zeros. */
    private final double[] survey = new double[3];

    private byte[] chunk = new byte[0];

    PageScanner(
            ArraySource source,
            MaskRules rules,
            Kernels kernels,
            Chunks.Builder pages,
            Census total,
            LongConsumer progress) {
        this.source = source;
        this.rules = rules;
        this.pages = pages;
        this.total = total;
        this.progress = progress;
        keyPlaces = source.keyPlaces();
        DataType dataType = source.info().type();
        type = new ValueBits(dataType);
        missing = rules.missing().isPresent()
                ? RawValues.asStored(dataType, rules.missing().getAsDouble())
                : Double.NaN;
        int capacity = (int) Math.min(MaskPage.VALUES, source.info().values());
        raw = new RawValues(dataType, capacity);
        values = new ValueBuffer(dataType, capacity, kernels);
    }

    @Override
    public void work(long index) throws IOException {
        long first = index * MaskPage.VALUES;
        int count = (int) Math.min(MaskPage.VALUES, source.info().values() - first);
        raw.read(source, first, 0, count);
        values.reset(count);
        raw.load(0, values, 0, count);
        values.survey(survey);
        double peak = Math.max(Math.abs(survey[0]), Math.abs(survey[1]));
        census.clear();
        findMask(first, count, peak);
        takeCensus(count, peak);
        for (int start = 0;
                page.runs == 0 && start + Layout.USUAL_BLOCK_VALUES / 2 <= count;
                start += Layout.USUAL_BLOCK_VALUES) {
            measureLoudness(start, Math.min(count, start + Layout.USUAL_BLOCK_VALUES), peak);
        }
        chunk = page.toBytes();
    }

    private void findMask(long first, int count, double peak) {
        page.runs = 0;
        boolean zeros = rules.zeros() && survey[2] > 0;
        boolean keys = keyPlaces.length > 0;
        boolean special = keys || !Double.isFinite(peak) || Math.abs(missing) <= peak || zeros;
        long width = source.info().rowValues();
        boolean rows = width >= LEAST_ZERO_ROW && survey[2] > 0;
        for (int start = 0; start < count; ) {
            // A row that spans pages is judged piece by piece.
            int end = rows ? (int) Math.min(count, start + width - (first + start) % width) : count;
            if (rows && (peak == 0 && !rules.signedZeros() || isZero(start, end))) {
                maskZeros(start, end);
            } else {
                for (int i = start; special && i < end; i++) {
                    double value = values.get(i);
                    if (!Double.isFinite(value)
                            || value == missing
                            || keys && Arrays.binarySearch(keyPlaces, first + i) >= 0) {
                        page.add(i, i + 1, raw.pattern(i));
                    } else if (zeros && isZero(i)) {
                        maskZeros(i, i + 1);
                    }
                }
            }
            start = end;
        }
    }

    private void maskZeros(int start, int end) {
        page.add(start, end, 0);
        census.maskedZeros += missing == 0 ? 0 : end - start;
    }

    private boolean isZero(int index) {
        return rules.signedZeros() ? raw.pattern(index) == 0 : values.get(index) == 0;
    }

    private boolean isZero(int start, int end) {
        int i = start;
        while (i < end && isZero(i)) {
            i++;
        }
        return i == end;
    }

    private void takeCensus(int count, double peak) {
        boolean closely = page.runs > 0 || Census.isSuspect(peak) || type.passesDoubles();
        if (!closely) {
            census.extreme = peak;
            census.unmasked = count;
            census.zeros = (long) survey[2];
            census.lowRank = type.rank(type.pattern(survey[0]));
            census.highRank = type.rank(type.pattern(survey[1]));
            return;
        }
        for (int run = 0; run <= page.runs; run++) {
            int start = run == 0 ? 0 : page.ends[run - 1];
            int end = run == page.runs ? count : page.starts[run];
            census.unmasked += end - start;
            for (int i = start; i < end; i++) {
                census.see(values.get(i), type.rank(raw.pattern(i)));
            }
        }
    }

    private void measureLoudness(int start, int end, double peak) {
        int exponent = Math.max(Math.getExponent(peak), Double.MIN_EXPONENT);
        double factor = Math.scalb(1.0, -exponent);
        double first = values.get(start) * factor;
        double sum = 0;
        double squares = 0;
        int count = 0;
        for (int i = start; i < end; i += LOUDNESS_STRIDE, count++) {
            double offset = values.get(i) * factor - first;
            sum += offset;
            squares += offset * offset;
        }
        census.hear(Log2.of((squares - sum * sum / count) / count) + 2 * exponent);
    }

    @Override
    public void deliver() throws IOException {
        pages.add(chunk);
        total.add(census);
        progress.accept((long) values.count() * raw.valueBytes());
    }
}
