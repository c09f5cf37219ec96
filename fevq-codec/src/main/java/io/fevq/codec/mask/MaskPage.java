package io.fevq.codec.mask;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.bits.Varints;
import io.fevq.codec.context.NeighborCoder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The masked values among {@link #VALUES} consecutive ones, as runs of one bit pattern each. Reused. */
public final class MaskPage {
    public static final int VALUES = 1 << 16;

    /** Far more than a page in which every value has a pattern of its own. */
    static final int MAX_BYTES = 32 * VALUES;

    /** No DEFLATE stream starts with this byte, so it marks a page that is stored by its shapes. */
    private static final int SHAPES = 7;

    private static final int MAX_SHAPE_PATTERNS = 15;

    /** Runs of fewer bytes are left as they are. */
    private static final int WORTH_SHAPES = 24;

    private @Nullable NeighborCoder shapes;
    private int[] symbols = new int[0];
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
        if (chunk[0] == SHAPES) {
            readShapes(new BitReader(chunk));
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

    private NeighborCoder shapes(int width) {
        if (shapes == null) {
            shapes = new NeighborCoder();
            symbols = new int[VALUES];
        }
        shapes.shape(width, 0);
        return shapes;
    }

    /** A chunk of so many values, in rows of a width, in whichever form is smaller. */
    byte[] compacted(byte[] chunk, int count, long rowWidth) {
        if (chunk.length < WORTH_SHAPES) {
            return chunk;
        }
        read(chunk);
        long[] palette = Arrays.stream(patterns, 0, runs)
                .distinct()
                .limit(MAX_SHAPE_PATTERNS + 1)
                .sorted()
                .toArray();
        if (palette.length > MAX_SHAPE_PATTERNS) {
            return chunk;
        }
        int width = rowWidth < VALUES / 2 ? (int) rowWidth : 1;
        NeighborCoder coder = shapes(width);
        Arrays.fill(symbols, 0);
        for (int run = 0; run < runs; run++) {
            Arrays.fill(symbols, starts[run], ends[run], 1 + Arrays.binarySearch(palette, patterns[run]));
        }
        BitWriter out = new BitWriter();
        out.write(SHAPES, Byte.SIZE);
        out.unsigned(VALUES - count);
        out.unsigned(width - 1);
        out.unsigned(palette.length - 1);
        for (long pattern : palette) {
            out.wide(pattern);
        }
        coder.encode(symbols, count, palette.length + 1, null, out);
        return out.position() < Byte.SIZE * (chunk.length - 1) ? out.toByteArray() : chunk;
    }

    private void readShapes(BitReader in) {
        in.read(Byte.SIZE);
        int count = VALUES - in.unsigned(0, VALUES - 1, "a mask's length");
        NeighborCoder coder = shapes(1 + in.unsigned(0, VALUES, "a mask's width"));
        long[] palette = new long[1 + in.unsigned(0, MAX_SHAPE_PATTERNS - 1, "the pattern count")];
        Arrays.setAll(palette, i -> in.wide());
        coder.decode(symbols, count, palette.length + 1, null, in);
        for (int i = 0; i < count; i++) {
            if (symbols[i] > 0) {
                add(i, i + 1, palette[symbols[i] - 1]);
            }
        }
    }
}
