package io.fevq.codec.layout;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;

/**
 * An array's values seen as a grid and cut into boxes, numbered with the last axis fastest. Most arrays are seen as one
 * axis, which makes a block a run of consecutive values.
 *
 * <p>A <em>stripe</em> is the fewest consecutive blocks that together hold consecutive values. Reading and writing go
 * by stripes, so their size is capped.
 */
public final class Layout {
    public static final int USUAL_BLOCK_VALUES = 16384;
    public static final int MAX_BLOCK_VALUES = 1 << 22;
    public static final int MAX_STRIPE_VALUES = 1 << 22;
    public static final int MAX_RANK = 5;

    final long[] lengths;
    final int[] edges;

    /** How many blocks lie along each axis. */
    final long[] counts;

    /** How many values apart neighbours along each axis are. */
    final long[] strides;

    private final int stripeAxis;
    private final long blocks;
    private final long blockValues;
    private final long stripeBlocks;

    public Layout(long[] lengths, int[] edges) {
        this.lengths = lengths;
        this.edges = edges;
        int rank = lengths.length;
        int axis = 0;
        while (axis < rank - 1 && edges[axis] == 1) {
            axis++;
        }
        stripeAxis = axis;
        counts = new long[rank];
        strides = new long[rank];
        long blockCount = 1;
        long volume = 1;
        long perStripe = 1;
        for (axis = rank - 1; axis >= 0; axis--) {
            counts[axis] = (lengths[axis] + edges[axis] - 1) / edges[axis];
            strides[axis] = axis == rank - 1 ? 1 : strides[axis + 1] * lengths[axis + 1];
            perStripe *= axis > stripeAxis ? counts[axis] : 1;
            blockCount *= counts[axis];
            volume *= edges[axis];
        }
        blocks = blockCount;
        blockValues = volume;
        stripeBlocks = perStripe;
    }

    /** Runs of consecutive values. */
    public static Layout runs(long values, long blockValues) {
        return new Layout(new long[] {values}, new int[] {(int) Math.min(values, blockValues)});
    }

    public int rank() {
        return lengths.length;
    }

    public long length(int axis) {
        return lengths[axis];
    }

    public int edge(int axis) {
        return edges[axis];
    }

    public long values() {
        return lengths[0] * strides[0];
    }

    public long blocks() {
        return blocks;
    }

    public int blockValues() {
        return (int) blockValues;
    }

    /** The values in the last block, which is the only one that may take fewer bytes. */
    public int lastBlockValues() {
        BlockCursor last = new BlockCursor(this);
        last.moveTo(blocks - 1);
        return last.values();
    }

    public boolean holdsWholeRows(int width) {
        return width == 1 || rank() == 1 && edges[0] % width == 0 && lengths[0] % width == 0;
    }

    public int stripeBlocks() {
        return (int) stripeBlocks;
    }

    /** The values in a full stripe. */
    public long stripeValues() {
        return edges[stripeAxis] * strides[stripeAxis];
    }

    public long stripes() {
        return blocks / stripeBlocks;
    }

    /** The index of a stripe's first value; one past the last stripe, the number of values. */
    public long stripeStart(long stripe) {
        long perSlab = counts[stripeAxis];
        return (stripe / perSlab * lengths[stripeAxis] + stripe % perSlab * edges[stripeAxis]) * strides[stripeAxis];
    }

    public long stripeOf(long value) {
        long slice = value / strides[stripeAxis];
        return slice / lengths[stripeAxis] * counts[stripeAxis] + slice % lengths[stripeAxis] / edges[stripeAxis];
    }

    public void write(BitWriter out) {
        out.unsigned(rank() - 1);
        for (int axis = 1; axis < rank(); axis++) {
            out.unsigned(lengths[axis] - 1);
        }
        for (int edge : edges) {
            out.unsigned(edge - 1);
        }
    }

    public static Layout read(BitReader in, long values) {
        long[] lengths = new long[1 + in.unsigned(0, MAX_RANK - 1, "the layout's rank")];
        lengths[0] = values;
        for (int axis = 1; axis < lengths.length; axis++) {
            lengths[axis] = in.unsigned() + 1;
            MalformedException.require(lengths[0] % lengths[axis] == 0, "the layout does not match the shape");
            lengths[0] /= lengths[axis];
        }
        int[] edges = new int[lengths.length];
        for (int axis = 0; axis < edges.length; axis++) {
            edges[axis] = 1 + in.unsigned(0, (int) Math.min(lengths[axis], MAX_BLOCK_VALUES) - 1, "a block's edge");
        }
        Layout layout = new Layout(lengths, edges);
        MalformedException.require(layout.stripeValues() <= MAX_STRIPE_VALUES, "its blocks are too large");
        return layout;
    }
}
