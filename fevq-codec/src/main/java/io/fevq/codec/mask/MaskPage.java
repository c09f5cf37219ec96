package io.fevq.codec.mask;

import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.bits.Varints;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The masked values among {@link #VALUES} consecutive ones, as runs of one bit pattern each. Reused. */
public final class MaskPage {
    public static final int VALUES = 1 << 16;

    /** Far more than a page in which every value has a pattern of its own. */
    static final int MAX_BYTES = 32 * VALUES;

    int[] starts = new int[16];
    int[] ends = new int[16];
    long[] patterns = new long[16];
    int runs;

    public static long pages(long values) {
        return (values + VALUES - 1) / VALUES;
    }

    /** Masks the values from {@code start} up to {@code end}, which lie after all masked so far. */
    void add(int start, int end, long pattern) {
        if (runs > 0 && ends[runs - 1] == start && patterns[runs - 1] == pattern) {
            ends[runs - 1] = end;
            return;
        }
        if (runs == starts.length) {
            starts = Arrays.copyOf(starts, 2 * runs);
            ends = Arrays.copyOf(ends, 2 * runs);
            patterns = Arrays.copyOf(patterns, 2 * runs);
        }
        starts[runs] = start;
        ends[runs] = end;
        patterns[runs++] = pattern;
    }

    byte[] toBytes() {
        if (runs == 0) {
            return new byte[0];
        }
        Map<Long, Integer> palette = new LinkedHashMap<>();
        ByteArrayOutputStream gaps = new ByteArrayOutputStream();
        ByteArrayOutputStream lengths = new ByteArrayOutputStream();
        ByteArrayOutputStream choices = new ByteArrayOutputStream();
        for (int run = 0; run < runs; run++) {
            Varints.write(gaps, starts[run] - (run == 0 ? 0 : ends[run - 1]));
            Varints.write(lengths, ends[run] - starts[run] - 1);
            palette.putIfAbsent(patterns[run], palette.size());
            Varints.write(choices, palette.getOrDefault(patterns[run], 0));
        }
        ByteArrayOutputStream head = new ByteArrayOutputStream();
        Varints.write(head, runs);
        Varints.write(head, palette.size());
        palette.keySet().forEach(pattern -> Varints.write(head, pattern));
        return palette.size() == 1
                ? Deflate.compress(head.toByteArray(), gaps.toByteArray(), lengths.toByteArray())
                : Deflate.compress(
                        head.toByteArray(), gaps.toByteArray(), lengths.toByteArray(), choices.toByteArray());
    }

    void read(byte[] chunk) {
        runs = 0;
        if (chunk.length == 0) {
            return;
        }
        ByteBuffer in = ByteBuffer.wrap(Deflate.expand(chunk, MAX_BYTES));
        int count = (int) Varints.read(in, VALUES, "the run count");
        long[] palette = new long[(int) Varints.read(in, count, "the pattern count")];
        MalformedException.require(palette.length > 0, "its mask has no pattern");
        Arrays.setAll(palette, i -> Varints.read(in));
        if (starts.length < count) {
            starts = new int[count];
            ends = new int[count];
            patterns = new long[count];
        }
        for (int run = 0; run < count; run++) {
            starts[run] = (int) Varints.read(in, VALUES, "a gap");
        }
        for (int run = 0; run < count; run++) {
            starts[run] += run == 0 ? 0 : ends[run - 1];
            ends[run] = starts[run] + 1 + (int) Varints.read(in, VALUES - 1 - starts[run], "a run's length");
        }
        for (int run = 0; run < count; run++) {
            patterns[run] = palette[palette.length == 1 ? 0 : (int) Varints.read(in, palette.length - 1, "a pattern")];
        }
        runs = count;
    }
}
