package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Box;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A box of planes, rows and places. */
public record Volume(int planes, int rows, int places) {
    /** A block, with its axes turned until {@code along} is last. */
    public static Volume of(int[] extents, int along) {
        int places = extents[along];
        int rows = extents.length == 1 ? 1 : extents[(along + extents.length - 1) % extents.length];
        return new Volume(Box.product(extents) / rows / places, rows, places);
    }

    /** Returns where each value of that volume is in the block. */
    public static int[] order(int[] extents, int along) {
        // The turn only exchanges the axes up to along with those after it, as in the transpose of a matrix.
        int early = Box.product(Arrays.copyOf(extents, along + 1));
        int late = Box.product(extents) / early;
        return IntStream.range(0, early * late)
                .map(i -> i % early * late + i / early)
                .toArray();
    }

    static Volume of(int[] extents) {
        return new Volume(extents[0], extents[1], extents[2]);
    }

    int[] extents() {
        return new int[] {planes, rows, places};
    }

    public int size() {
        return planes * rows * places;
    }

    public int index(int plane, int row, int place) {
        return (plane * rows + row) * places + place;
    }

    public int[] coordinates(int index) {
        return Box.coordinates(index, extents());
    }
}
