package io.fevq.codec.layout;

/**
 * A block seen as planes of rows. Its axes are turned in a circle until a chosen one is last; the one before it counts the rows, and all others together the planes. Reused.
 */
public final class Volume {
    private final int rank;
    private final int along;
    private int planes;
    private int rows;
    private int width;

    /** The values of the axes after the chosen one, by which the block is transposed. */
    private int inner;

    public Volume(Layout layout, int along) {
        rank = layout.rank();
        this.along = along;
    }

    public void moveTo(BlockCursor block) {
        width = block.extent(along);
        rows = rank == 1 ? 1 : block.extent((along + rank - 1) % rank);
        planes = block.values() / width / rows;
        inner = 1;
        for (int axis = along + 1; axis < rank; axis++) {
            inner *= block.extent(axis);
        }
    }

    public int planes() {
        return planes;
    }

    public int rows() {
        return rows;
    }

    public int width() {
        return width;
    }

    public int values() {
        return planes * rows * width;
    }

    /** Whether the order differs from the block's. */
    public boolean isTurned() {
        return inner > 1;
    }

    /** Copies from the block's order into the volume's, or back. */
    public void turn(long[] in, long[] out, boolean back) {
        int columns = back ? values() / inner : inner;
        for (int column = 0, at = 0; column < columns; column++) {
            for (int i = column, end = values(); i < end; i += columns) {
                out[at++] = in[i];
            }
        }
    }

    public void turn(float[] in, float[] out, boolean back) {
        int columns = back ? values() / inner : inner;
        for (int column = 0, at = 0; column < columns; column++) {
            for (int i = column, end = values(); i < end; i += columns) {
                out[at++] = in[i];
            }
        }
    }

    /** Copies flags from the block's order into the volume's. */
    public void turn(boolean[] in, boolean[] out) {
        for (int column = 0, at = 0; column < inner; column++) {
            for (int i = column, end = values(); i < end; i += inner) {
                out[at++] = in[i];
            }
        }
    }
}
