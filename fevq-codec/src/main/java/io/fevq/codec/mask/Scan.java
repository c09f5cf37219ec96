package io.fevq.codec.mask;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.function.LongConsumer;

/** The first pass over an array: it builds the mask, whose size the budget must know, and takes a census. */
public record Scan(Region mask, Census census) {
    /** Shorter rows of zeros are too likely to be chance. */
    private static final int LEAST_ZERO_ROW = 16;

    public static Scan of(
            ArraySource source,
            OptionalDouble missing,
            Kernels kernels,
            int threads,
            Spool spool,
            LongConsumer progress)
            throws IOException {
        Census total = new Census();
        try (Chunks.Builder pages = new Chunks.Builder(spool)) {
            Pipeline.run(
                    MaskPage.pages(source.info().values()),
                    threads,
                    1 << 21,
                    () -> new PageScanner(source, missing, kernels, pages, total, progress));
            return new Scan(pages.finish(), total);
        }
    }

    private static final class PageScanner implements Pipeline.Worker {
        private final ArraySource source;
        private final Chunks.Builder pages;
        private final Census total;
        private final LongConsumer progress;
        private final double missing;
        private final RawValues raw;
        private final ValueBuffer values;
        private final MaskPage page = new MaskPage();
        private final Census census = new Census();
        private byte[] chunk = new byte[0];

        PageScanner(
                ArraySource source,
                OptionalDouble declared,
                Kernels kernels,
                Chunks.Builder pages,
                Census total,
                LongConsumer progress) {
            this.source = source;
            this.pages = pages;
            this.total = total;
            this.progress = progress;
            DataType type = source.info().type();
            missing = declared.isPresent() ? RawValues.asStored(type, declared.getAsDouble()) : Double.NaN;
            int capacity = (int) Math.min(MaskPage.VALUES, source.info().values());
            raw = new RawValues(type, capacity);
            values = new ValueBuffer(type, capacity, kernels);
        }

        @Override
        public void work(long index) throws IOException {
            long first = index * MaskPage.VALUES;
            int count = (int) Math.min(MaskPage.VALUES, source.info().values() - first);
            raw.read(source, first, 0, count);
            values.reset(count);
            raw.load(0, values, 0, count);
            double peak = values.peak();
            findMask(first, count, peak);
            takeCensus(count, peak);
            chunk = page.toBytes();
        }

        private void findMask(long first, int count, double peak) {
            page.runs = 0;
            boolean special = !Double.isFinite(peak) || Math.abs(missing) <= peak;
            long width = source.info().rowValues();
            boolean rows = width >= LEAST_ZERO_ROW;
            for (int start = 0; start < count; ) {
                // A row that spans pages is judged piece by piece.
                int end = rows ? (int) Math.min(count, start + width - (first + start) % width) : count;
                if (rows && (peak == 0 || isZero(start, end))) {
                    page.add(start, end, 0);
                } else {
                    for (int i = start; special && i < end; i++) {
                        if (!Double.isFinite(values.get(i)) || values.get(i) == missing) {
                            page.add(i, i + 1, raw.pattern(i));
                        }
                    }
                }
                start = end;
            }
        }

        private boolean isZero(int start, int end) {
            int i = start;
            while (i < end && values.get(i) == 0) {
                i++;
            }
            return i == end;
        }

        private void takeCensus(int count, double peak) {
            census.clear();
            boolean closely = page.runs > 0 || Census.isSuspect(peak);
            census.extreme = closely ? 0 : peak;
            for (int run = 0; run <= page.runs; run++) {
                int start = run == 0 ? 0 : page.ends[run - 1];
                int end = run == page.runs ? count : page.starts[run];
                if (census.unmasked == 0 && start < end) {
                    census.pattern = raw.pattern(start);
                }
                census.unmasked += end - start;
                for (int i = start; i < end && !census.varies; i++) {
                    census.varies = raw.pattern(i) != census.pattern;
                }
                for (int i = start; closely && i < end; i++) {
                    rank(values.get(i));
                }
            }
        }

        private void rank(double value) {
            double magnitude = Math.abs(value);
            if (value == census.extreme) {
                census.repeats++;
            } else if (magnitude > census.peak()) {
                census.runnerUp = census.peak();
                census.extreme = value;
                census.repeats = 1;
            } else if (magnitude > census.runnerUp) {
                census.runnerUp = magnitude;
            }
        }

        @Override
        public void deliver() throws IOException {
            pages.add(chunk);
            total.add(census);
            progress.accept((long) values.count() * raw.valueBytes());
        }
    }
}
