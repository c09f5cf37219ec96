package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.scheme.LimitedScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Some consecutive stripes of an array in memory, with their mask, and one block of them at a time. For one thread. */
final class Window {
    /** Enough values to make a task worth handing over, and few enough to stay in the second-level cache. */
    private static final int TASK_VALUES = 1 << 16;

    final RawValues raw;
    final BlockCursor box;
    final ValueBuffer block;
    final MaskReader mask;
    private final Layout layout;
    private final boolean[] flags;
    private final boolean[] blockFlags;
    private boolean masked;
    private long first;
    private int count;
    private int live;

    /** Whether it holds one block, packed, rather than stripes. */
    private final boolean lone;

    static Window ofStripes(ArrayInfo info, Layout layout, Region maskSection, Kernels kernels) {
        return new Window(info, layout, maskSection, kernels, false);
    }

    static Window ofBlocks(ArrayInfo info, Layout layout, Region maskSection, Kernels kernels) {
        return new Window(info, layout, maskSection, kernels, true);
    }

    private Window(ArrayInfo info, Layout layout, Region maskSection, Kernels kernels, boolean lone) {
        this.layout = layout;
        this.lone = lone;
        int capacity = lone
                ? layout.blockValues()
                : (int) Math.min(info.values(), stripesPerTask(layout) * layout.stripeValues());
        raw = new RawValues(info.type(), capacity);
        box = new BlockCursor(layout);
        block = new ValueBuffer(info.type(), layout.blockValues(), kernels);
        mask = new MaskReader(maskSection, info.values());
        flags = new boolean[mask.isEmpty() ? 0 : capacity];
        blockFlags = new boolean[mask.isEmpty() ? 0 : layout.blockValues()];
    }

    static int stripesPerTask(Layout layout) {
        return (int) Math.max(1, TASK_VALUES / layout.stripeValues());
    }

    /** About how much memory a window and a coder take. */
    static long bytes(ArrayInfo info, Layout layout) {
        return (layout.stripeValues() + TASK_VALUES) * (info.type().valueType().bits() / 4 + 1)
                + 160L * layout.blockValues();
    }

    /** Moves to the stripes from {@code from} up to {@code to}, and reads their mask. */
    void moveTo(long from, long to) throws IOException {
        first = layout.stripeStart(from);
        count = (int) (layout.stripeStart(to) - first);
        masked = !mask.isEmpty() && mask.flag(first, count, flags, 0);
    }

    /** Reads a lone block and its mask, and selects it. */
    boolean @Nullable [] fetch(ArraySource source, long index) throws IOException {
        box.moveTo(index);
        masked = false;
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            raw.read(source, box.lineStart(line), offset(line), box.lineValues());
            masked |= !mask.isEmpty() && mask.flag(box.lineStart(line), box.lineValues(), flags, offset(line));
        }
        return select(index);
    }

    long first() {
        return first;
    }

    int count() {
        return count;
    }

    /** Moves to a block within the stripes, and returns which of its values are masked, if any are. */
    boolean @Nullable [] select(long index) {
        box.moveTo(index);
        live = box.values();
        if (!masked) {
            return null;
        }
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            System.arraycopy(flags, offset(line), blockFlags, line * box.lineValues(), box.lineValues());
        }
        for (int i = 0; i < box.values(); i++) {
            live -= blockFlags[i] ? 1 : 0;
        }
        return live == box.values() ? null : blockFlags;
    }

    /** How many of the block's values are not masked. */
    int live() {
        return live;
    }

    /** Where a line of the block lies in {@link #raw}. */
    int offset(int line) {
        return lone ? line * box.lineValues() : (int) (box.lineStart(line) - first);
    }

    /** Copies out the block's bit patterns. */
    void load(long[] patterns) {
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            raw.loadPatterns(offset(line), patterns, line * box.lineValues(), box.lineValues());
        }
    }

    void store(long[] patterns) {
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            raw.storePatterns(patterns, line * box.lineValues(), offset(line), box.lineValues());
        }
    }

    /** Stores decoded values. Doubles cannot hold the limits of wide integers, so those are applied once more. */
    void store(ValueBuffer values, Scheme scheme) {
        store(values);
        if (scheme instanceof LimitedScheme limited && limited.limits().type().passesDoubles()) {
            ValueLimits limits = limited.limits();
            for (int i = 0; i < box.values(); i++) {
                int at = offset(i / box.lineValues()) + i % box.lineValues();
                raw.setPattern(at, limits.patternOfRank(limits.type().rank(raw.pattern(at))));
            }
        }
    }

    void load(ValueBuffer samples) {
        samples.reset(box.values());
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            raw.load(offset(line), samples, line * box.lineValues(), box.lineValues());
        }
    }

    private void store(ValueBuffer samples) {
        for (int line = 0, lines = box.lines(); line < lines; line++) {
            raw.store(samples, line * box.lineValues(), offset(line), box.lineValues());
        }
    }
}
