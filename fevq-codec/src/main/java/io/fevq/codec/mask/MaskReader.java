package io.fevq.codec.mask;

import io.fevq.codec.file.Chunks;
import io.fevq.codec.file.Region;
import io.fevq.codec.values.RawValues;
import java.io.IOException;
import java.util.Arrays;

/** Reads an array's mask for any range of values. For one thread. */
public final class MaskReader {
    private final Chunks chunks;
    private final MaskPage page = new MaskPage();
    private long loaded = -1;

    /** Receives runs of masked values, counted from the start of the range asked for. */
    private interface RunAction {
        void accept(int from, int to, long pattern);
    }

    public MaskReader(Region section, long values) {
        chunks = new Chunks(section, MaskPage.pages(values));
    }

    public boolean isEmpty() {
        return chunks.section().size() == 0;
    }

    /** Sets flags from {@code at} on to whether each value of a range is masked, and returns whether any is. */
    public boolean flag(long first, int count, boolean[] flags, int at) throws IOException {
        Arrays.fill(flags, at, at + count, false);
        return forEachRun(first, count, (from, to, pattern) -> Arrays.fill(flags, at + from, at + to, true));
    }

    /** Puts the masked values of a range back. */
    public void restore(long first, int count, RawValues values) throws IOException {
        if (!isEmpty()) {
            forEachRun(first, count, values::fill);
        }
    }

    private boolean forEachRun(long first, int count, RunAction action) throws IOException {
        boolean any = false;
        for (long index = first / MaskPage.VALUES; !isEmpty() && index * MaskPage.VALUES < first + count; index++) {
            if (index != loaded) {
                loaded = -1;
                page.read(chunks.read(index, MaskPage.MAX_BYTES));
                loaded = index;
            }
            int shift = (int) (index * MaskPage.VALUES - first);
            int found = Arrays.binarySearch(page.ends, 0, page.runs, 1 - shift);
            for (int run = found < 0 ? ~found : found; run < page.runs && page.starts[run] + shift < count; run++) {
                action.accept(
                        Math.max(0, page.starts[run] + shift),
                        Math.min(count, page.ends[run] + shift),
                        page.patterns[run]);
                any = true;
            }
        }
        return any;
    }
}
