package io.fevq.codec.layout;

import org.jspecify.annotations.Nullable;

/** One block's place in a {@link Layout}: its extent, and its values as lines of consecutive ones. Reused. */
public final class BlockCursor {
    private final Layout layout;
    private final int[] extents;
    private long origin;
    private int values;

    /** The axis from which on the box's values are consecutive in the array. */
    private int lineAxis;

    private int lineValues;

    /** Where each line starts, from the origin. Most boxes have the extents of the one before, and so the same. */
    private long[] lineOffsets = new long[0];

    public BlockCursor(Layout layout) {
        this.layout = layout;
        extents = new int[layout.rank()];
    }

    public void moveTo(long block) {
        long rest = block;
        boolean same = true;
        origin = 0;
        values = 1;
        lineAxis = extents.length;
        for (int axis = extents.length - 1; axis >= 0; axis--) {
            long start = rest % layout.counts[axis] * layout.edges[axis];
            rest /= layout.counts[axis];
            int extent = (int) Math.min(layout.edges[axis], layout.lengths[axis] - start);
            same &= extent == extents[axis];
            extents[axis] = extent;
            origin += start * layout.strides[axis];
            boolean joins = values == layout.strides[axis];
            values *= extents[axis];
            if (joins) {
                lineAxis = axis;
                lineValues = values;
            }
        }
        if (!same) {
            findLines();
        }
    }

    private void findLines() {
        lineOffsets = lineOffsets.length < lines() ? new long[lines()] : lineOffsets;
        for (int line = 0; line < lines(); line++) {
            lineOffsets[line] = 0;
            for (int axis = lineAxis - 1, rest = line; axis >= 0; axis--) {
                lineOffsets[line] += rest % extents[axis] * layout.strides[axis];
                rest /= extents[axis];
            }
        }
    }

    public int values() {
        return values;
    }

    /** How many of the values are not skipped. */
    public int live(boolean @Nullable [] skip) {
        int live = values;
        for (int i = 0; skip != null && i < values; i++) {
            live -= skip[i] ? 1 : 0;
        }
        return live;
    }

    public int extent(int axis) {
        return extents[axis];
    }

    public int lines() {
        return values / lineValues;
    }

    public int lineValues() {
        return lineValues;
    }

    /** The index in the array of a line's first value. */
    public long lineStart(int line) {
        return origin + lineOffsets[line];
    }
}
