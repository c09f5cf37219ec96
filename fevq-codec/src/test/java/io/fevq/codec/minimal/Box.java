package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.List;

/** A part of a grid: a block of the layout, or a tile of a block. */
public record Box(int[] grid, int[] origin, int[] extents) {
    /** The boxes that cover a grid, with the last axis fastest. */
    static List<Box> cut(int[] grid, int[] edges) {
        int[] counts = new int[grid.length];
        for (int axis = 0; axis < grid.length; axis++) {
            counts[axis] = (grid[axis] + edges[axis] - 1) / edges[axis];
        }
        List<Box> boxes = new ArrayList<>();
        for (int i = 0; i < product(counts); i++) {
            int[] origin = coordinates(i, counts);
            int[] extents = new int[grid.length];
            for (int axis = 0; axis < grid.length; axis++) {
                origin[axis] *= edges[axis];
                extents[axis] = Math.min(edges[axis], grid[axis] - origin[axis]);
            }
            boxes.add(new Box(grid, origin, extents));
        }
        return boxes;
    }

    public static int product(int[] lengths) {
        int product = 1;
        for (int length : lengths) {
            product *= length;
        }
        return product;
    }

    public static int[] coordinates(int index, int[] lengths) {
        int[] coordinates = new int[lengths.length];
        int rest = index;
        for (int axis = lengths.length - 1; axis >= 0; axis--) {
            coordinates[axis] = rest % lengths[axis];
            rest /= lengths[axis];
        }
        return coordinates;
    }

    /** Where each of the box's values is in the grid. */
    public int[] indices() {
        int[] indices = new int[product(extents)];
        for (int i = 0; i < indices.length; i++) {
            int[] coordinates = coordinates(i, extents);
            for (int axis = 0; axis < grid.length; axis++) {
                indices[i] = indices[i] * grid[axis] + origin[axis] + coordinates[axis];
            }
        }
        return indices;
    }
}
