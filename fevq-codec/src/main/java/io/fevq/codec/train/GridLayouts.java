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

    /** About how many bits a value is worth, in the trade between compact boxes and boxes that the array does not fill. Only even blocks waste bytes on those. */
    private static final double WASTE_PRICE = 4;

    private static final double BORDER_PRICE = 3;

    /** What a last box of under half the edge costs beyond that, as its tiles are cut short. */
    private static final double SLIVER_PRICE = 0.2;

    /** A last axis up to this long holds colours or components. */
    private static final int FEW_CHANNELS = 8;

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
        return of(array, Layout.MAX_RANK);
    }

    /** The axis that a {@link Volume} should put last: time, or else the last that is more than a few channels. */
    static int along(ArrayInfo info) {
        long[] axes = axesOf(info);
        int axis = axes.length - 1;
        while (axis > 0 && axes[axis] <= FEW_CHANNELS && axes[axis - 1] > axes[axis]) {
            axis--;
        }
        return timeAxis(info) >= 0 ? timeAxis(info) : axis;
    }

    /** Boxes that extend along no more than so many of a grid's last axes. */
    static Layout of(ScannedArray array, int rank) {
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
        long[] caps = axes.clone();
        limit(axes, caps, 0);
        int time = timeAxis(info);
        if (time < 0) {
            Arrays.fill(caps, 0, Math.max(0, axes.length - rank), 1);
            limit(axes, caps, Math.max(0, axes.length - rank));
            return new Layout(axes, gridEdges(axes, caps, array.settings().even() ? WASTE_PRICE : 0));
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

    /** A stripe spans all later axes, so the first axis that may have an edge above one is held to what memory allows. */
    private static void limit(long[] axes, long[] caps, int from) {
        for (int axis = from; axis < axes.length; axis++) {
            long stride = Arrays.stream(axes, axis + 1, axes.length).reduce(1, (a, b) -> a * b);
            caps[axis] = Math.max(1, Math.min(axes[axis], Layout.MAX_STRIPE_VALUES / stride));
            if (caps[axis] > 1) {
                break;
            }
        }
    }

    /** A knapsack: an edge for each axis, at the logarithm of its length, so that borders and unfilled boxes lose least. */
    private static int[] gridEdges(long[] axes, long[] caps, double wastePrice) {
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
                losses[options] = wastePrice * Log2.of((double) (boxes * edge) / (double) axes[axis])
                        + BORDER_PRICE * (double) boxes / (double) axes[axis]
                        + (edge % 8 == 0 ? 0 : 0.01)
                        + SLIVER_PRICE
                                * Math.max(0, (double) (boxes * edge - axes[axis]) / edge - 0.5)
                                / (double) boxes;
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
