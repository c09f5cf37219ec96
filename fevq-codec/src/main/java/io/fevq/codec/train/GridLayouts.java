package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.DataType;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.transform.dct.Tiling;
import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solver;
import java.util.Arrays;

/** Cuts a signal or a grid into blocks. */
final class GridLayouts {
    /** An array whose other axes together have no more values than this is a signal along its longest one. */
    private static final int MAX_CHANNELS = 64;

    /** About how many bits a value is worth, in the trade between compact boxes and boxes that the array does not fill. */
    private static final double WASTE_PRICE = 4;

    private static final double BORDER_PRICE = 3;

    private GridLayouts() {}

    /** The array's axes without those of length one, with one for the parts of a complex number, and the first ones merged if there are too many. */
    static long[] axesOf(ArrayInfo info) {
        long[] shape = Arrays.copyOf(info.shape(), info.shape().length + 1);
        shape[shape.length - 1] = info.type().kind() == DataType.Kind.COMPLEX ? 2 : 1;
        long[] axes = new long[Layout.MAX_RANK];
        Arrays.fill(axes, 1);
        int rank = 0;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            if (shape[axis] > 1) {
                rank = Math.min(rank + 1, axes.length);
                axes[axes.length - rank] *= shape[axis];
            }
        }
        return Arrays.copyOfRange(axes, axes.length - Math.max(rank, 1), axes.length);
    }

    /** The axis along which the array is a signal, or -1 for a grid. */
    static int timeAxis(ArrayInfo info) {
        long[] axes = axesOf(info);
        int longest = 0;
        for (int axis = 1; axis < axes.length; axis++) {
            longest = axes[axis] > axes[longest] ? axis : longest;
        }
        long channels = info.values() / axes[longest];
        return channels == 1 || channels <= MAX_CHANNELS && axes[longest] > Tiling.SHORT_AXIS ? longest : -1;
    }

    static Layout of(ScannedArray array) {
        ArrayInfo info = array.info();
        long[] axes = axesOf(info);
        int[] edges = new int[axes.length];
        if (array.settings().blockRows() > 0) {
            long left = ArrayProfile.runsOf(array, 1).blockValues();
            for (int axis = axes.length - 1; axis >= 0; axis--) {
                edges[axis] = (int) Math.min(axes[axis], Math.max(1, left));
                left /= axes[axis];
            }
            return new Layout(axes, edges);
        }
        // A stripe spans all later axes, so the first axis that has an edge above one is held to what memory allows.
        long[] caps = axes.clone();
        long stride = info.values();
        for (int axis = 0; axis < axes.length; axis++) {
            stride /= axes[axis];
            caps[axis] = Math.max(1, Math.min(axes[axis], Layout.MAX_STRIPE_VALUES / stride));
            if (stride <= Layout.MAX_STRIPE_VALUES && caps[axis] > 1) {
                break;
            }
        }
        int time = timeAxis(info);
        if (time < 0) {
            return new Layout(axes, gridEdges(axes, caps));
        }
        int channels = 1;
        for (int axis = 0; axis < axes.length; axis++) {
            edges[axis] = axis == time ? 1 : (int) caps[axis];
            channels *= edges[axis];
        }
        long whole = Layout.USUAL_BLOCK_VALUES / channels;
        edges[time] = (int) Math.min(caps[time], axes[time] <= whole ? whole : Long.highestOneBit(whole));
        return new Layout(axes, edges);
    }

    /** A knapsack: an edge for each axis, at the logarithm of its length, so that borders and unfilled boxes lose least. */
    private static int[] gridEdges(long[] axes, long[] caps) {
        int[] sizes = new int[axes.length];
        long[] costs = new long[axes.length * Tiling.SHORT_AXIS];
        double[] losses = new double[costs.length];
        int options = 0;
        for (int axis = 0; axis < axes.length; axis++) {
            sizes[axis] = (int) Math.min(caps[axis], Tiling.SHORT_AXIS);
            for (int edge = 1; edge <= sizes[axis]; edge++, options++) {
                long boxes = (axes[axis] + edge - 1) / edge;
                costs[options] = (long) Math.ceil(0x1p24 * Log2.of(edge) - 0.1);
                // Edges that are whole vectors are quicker.
                losses[options] = WASTE_PRICE * Log2.of((double) (boxes * edge) / (double) axes[axis])
                        + BORDER_PRICE * (double) boxes / (double) axes[axis]
                        + (edge % 8 == 0 ? 0 : 0.01);
            }
        }
        int[] edges = Solver.exact()
                .solve(
                        Problem.of(sizes, Arrays.copyOf(costs, options), Arrays.copyOf(losses, options)),
                        (long) Integer.numberOfTrailingZeros(Layout.USUAL_BLOCK_VALUES) << 24)
                .choices();
        Arrays.setAll(edges, axis -> edges[axis] + 1);
        return edges;
    }
}
