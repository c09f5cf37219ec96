package io.fevq.codec.mask;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.parallel.Pipeline;
import java.io.IOException;
import java.util.function.LongConsumer;

/**
 * The first pass over an array: it builds the mask, whose size the budget must know, and takes a census.
 *
 * @param mask the mask as runs, which are quick to read again and again
 * @param stored the mask as it goes into the file
 */
public record Scan(Region mask, Region stored, Census census) {
    public static Scan of(
            ArraySource source, MaskRules rules, Kernels kernels, int threads, Spool spool, LongConsumer progress)
            throws IOException {
        Census total = new Census();
        try (Chunks.Builder pages = new Chunks.Builder(spool)) {
            Pipeline.run(
                    MaskPage.pages(source.info().values()),
                    threads,
                    1 << 21,
                    () -> new PageScanner(source, rules, kernels, pages, total, progress));
            Region mask = pages.finish();
            return new Scan(mask, mask, total);
        }
    }

    /** Stores pages of many runs by their shapes instead, which is smaller and slower. The spool is not the one that holds the mask. */
    public Scan compacted(ArrayInfo info, int threads, Spool spool) throws IOException {
        if (mask.size() == 0) {
            return this;
        }
        long[] shape = info.shape();
        long width = shape.length < 2
                ? 1
                : shape[shape.length - 1]
                        * (info.type().bits() / info.type().valueType().bits());
        Chunks chunks = new Chunks(mask, MaskPage.pages(info.values()));
        try (Chunks.Builder pages = new Chunks.Builder(spool)) {
            Pipeline.run(chunks.count(), threads, 1 << 22, () -> new Pipeline.Worker() {
                private final MaskPage page = new MaskPage();
                private byte[] chunk = new byte[0];

                @Override
                public void work(long index) throws IOException {
                    chunk = chunks.read(index, MaskPage.MAX_BYTES);
                    chunk = page.compacted(
                            chunk, (int) Math.min(MaskPage.VALUES, info.values() - index * MaskPage.VALUES), width);
                }

                @Override
                public void deliver() throws IOException {
                    pages.add(chunk);
                }
            });
            return new Scan(mask, pages.finish(), census);
        }
    }
}
