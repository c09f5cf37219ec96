package io.fevq.codec.block;

/** One block's place in a {@link Layout}: its extent, and its values as lines of consecutive ones. Reused. */
public final class Box {
    private final Layout layout;
    private final int[] extents;
    private long origin;
    private int values;

    /** The axis from which on the box's values are consecutive in the array. */
    private int lineAxis;

    private int lineValues;

    public Box(Layout layout) {
        this.layout = layout;
        extents = new int[layout.rank()];
    }

    public void moveTo(long block) {
        long rest = block;
        origin = 0;
        values = 1;
        lineAxis = extents.length;
        for (int axis = extents.length - 1; axis >= 0; axis--) {
            long start = rest % layout.counts[axis] * layout.edges[axis];
            rest /= layout.counts[axis];
            extents[axis] = (int) Math.min(layout.edges[axis], layout.lengths[axis] - start);
            origin += start * layout.strides[axis];
            boolean joins = values == layout.strides[axis];
            values *= extents[axis];
            if (joins) {
                lineAxis = axis;
                lineValues = values;
            }
        }
    }

    public int values() {
        return values;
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
        long start = origin;
        int rest = line;
        for (int axis = lineAxis - 1; axis >= 0; axis--) {
            start += rest % extents[axis] * layout.strides[axis];
            rest /= extents[axis];
        }
        return start;
    }
}
