package io.fevq.formats.tensor;

import io.fevq.formats.io.Input;
import io.fevq.formats.io.Workspace;
import java.io.IOException;
import java.util.Arrays;

/** Reverses the order of an array's axes, which turns Fortran order into C order and back, a box at a time. */
final class AxisReversal {
    private static final int BOX_BYTES = 1 << 22;

    private final long[] lengths;
    private final int itemSize;
    private final int rank;

    private interface LineAction {
        void accept(long position, int boxPosition, int length) throws IOException;
    }

    private AxisReversal(long[] lengths, int itemSize) {
        this.lengths = lengths;
        this.itemSize = itemSize;
        rank = lengths.length;
    }

    /** Returns the elements of a C-order array of the given shape with the axes reversed, in temporary space. */
    static Input of(Input source, long[] shape, int itemSize, Workspace workspace) throws IOException {
        long[] lengths = Arrays.stream(shape).filter(length -> length != 1).toArray();
        if (lengths.length < 2 || source.size() == 0) {
            return source;
        }
        Input target = workspace.reserve(source.name(), source.size());
        new AxisReversal(lengths, itemSize).copy(source, target);
        return target;
    }

    static long[] reversed(long[] numbers) {
        long[] reversed = new long[numbers.length];
        Arrays.setAll(reversed, i -> numbers[numbers.length - 1 - i]);
        return reversed;
    }

    private void copy(Input source, Input target) throws IOException {
        long[] edges = edges();
        byte[] read = new byte[(int) volume(edges) * itemSize];
        byte[] turned = new byte[read.length];
        long[] origin = new long[rank];
        long[] extents = new long[rank];
        int axis;
        do {
            Arrays.setAll(extents, i -> Math.min(edges[i], lengths[i] - origin[i]));
            forEachLine(lengths, origin, extents, (position, at, length) -> source.read(position, read, at, length));
            turn(read, turned, extents);
            forEachLine(
                    reversed(lengths),
                    reversed(origin),
                    reversed(extents),
                    (position, at, length) -> Workspace.write(target, position, turned, at, length));
            for (axis = rank - 1; axis >= 0 && (origin[axis] += edges[axis]) >= lengths[axis]; axis--) {
                origin[axis] = 0;
            }
        } while (axis >= 0);
    }

    /** Grows a box from both ends in turn, so that its lines are long both where it is read and where it is written. */
    private long[] edges() {
        long[] edges = new long[rank];
        Arrays.fill(edges, 1);
        int first = 0;
        int last = rank - 1;
        for (boolean front = true; first <= last && 2 * volume(edges) * itemSize <= BOX_BYTES; front = !front) {
            int axis = front ? first : last;
            edges[axis] = Math.min(lengths[axis], 2 * edges[axis]);
            first += front && edges[axis] == lengths[axis] ? 1 : 0;
            last -= !front && edges[axis] == lengths[axis] ? 1 : 0;
        }
        return edges;
    }

    private static long volume(long[] extents) {
        return Arrays.stream(extents).reduce(1, (a, b) -> a * b);
    }

    private void forEachLine(long[] shape, long[] origin, long[] extents, LineAction action) throws IOException {
        int lineAxis = rank - 1;
        long lineItems = extents[lineAxis];
        while (lineAxis > 0 && extents[lineAxis] == shape[lineAxis]) {
            lineItems *= extents[--lineAxis];
        }
        for (long line = volume(extents) / lineItems - 1; line >= 0; line--) {
            long position = 0;
            long stride = itemSize;
            long rest = line;
            for (int axis = rank - 1; axis >= 0; axis--) {
                position += stride * (origin[axis] + (axis < lineAxis ? rest % extents[axis] : 0));
                rest /= axis < lineAxis ? extents[axis] : 1;
                stride *= shape[axis];
            }
            action.accept(position, (int) (line * lineItems * itemSize), (int) (lineItems * itemSize));
        }
    }

    private void turn(byte[] from, byte[] to, long[] extents) {
        int[] strides = new int[rank];
        for (int axis = 0; axis < rank; axis++) {
            strides[axis] = axis == 0 ? itemSize : strides[axis - 1] * (int) extents[axis - 1];
        }
        int[] index = new int[rank];
        int target = 0;
        int end = (int) volume(extents) * itemSize;
        for (int at = 0; at < end; at += itemSize) {
            System.arraycopy(from, at, to, target, itemSize);
            for (int axis = rank - 1; axis >= 0; axis--) {
                target += strides[axis];
                if (++index[axis] < extents[axis]) {
                    break;
                }
                target -= strides[axis] * index[axis];
                index[axis] = 0;
            }
        }
    }
}
