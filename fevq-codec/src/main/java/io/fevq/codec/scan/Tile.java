package io.fevq.codec.scan;

/** The fronts of some consecutive codes, few enough to stay in the processor's nearest cache. Mutable. */
public final class Tile {
    /** The most codes in a tile. */
    public static final int ROWS = 128;

    byte[] bytes = new byte[0];
    int start;
    int stride;
    int count;
    int firstRow;

    /** Points the tile at so many fronts, which lie a stride apart and belong to the rows from the given one on. */
    public Tile at(byte[] bytes, int start, int stride, int count, int firstRow) {
        this.bytes = bytes;
        this.start = start;
        this.stride = stride;
        this.count = count;
        this.firstRow = firstRow;
        return this;
    }
}
