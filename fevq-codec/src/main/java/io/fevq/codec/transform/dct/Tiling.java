package io.fevq.codec.transform.dct;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.layout.Layout;
import java.util.Arrays;

/**
 * How a box is cut into tiles and transformed. A <em>position</em> is one frequency on each axis of a full tile, counted with the first axis fastest.
 *
 * @param tiles the length of a tile on each axis
 * @param quadrature whether the second of two axes holds the parts of a complex signal, whose positive and negative frequencies are to be told apart
 */
public record Tiling(int[] tiles, Lap lap, boolean quadrature) {
    public static final int MAX_TILE = 2048;
    public static final int MAX_POSITIONS = Layout.USUAL_BLOCK_VALUES;

    /** Axes of a box up to this long may have tiles of any length, and longer ones a power of two. */
    public static final int SHORT_AXIS = Axis.SHORT;

    public int positions() {
        int positions = 1;
        for (int tile : tiles) {
            positions *= tile;
        }
        return positions;
    }

    /** Whether the format allows this tiling of a layout. */
    public boolean fits(Layout layout) {
        long positions = 1;
        for (int axis = 0; axis < tiles.length; axis++) {
            positions *= tiles[axis];
            if (tiles[axis] > Math.min(layout.edge(axis), MAX_TILE)
                    || layout.edge(axis) > SHORT_AXIS && Integer.bitCount(tiles[axis]) > 1) {
                return false;
            }
        }
        return positions <= MAX_POSITIONS && (!quadrature || tiles.length == 2 && tiles[1] == 2 && layout.edge(1) == 2);
    }

    void write(BitWriter out) {
        for (int tile : tiles) {
            out.unsigned(tile - 1);
        }
        out.unsigned(lap.ordinal());
        out.flag(quadrature);
    }

    static Tiling read(BitReader in, Layout layout) {
        int[] tiles = new int[layout.rank()];
        Arrays.setAll(tiles, axis -> 1 + in.unsigned(0, MAX_TILE - 1, "a tile's length"));
        Tiling tiling =
                new Tiling(tiles, Lap.values()[in.unsigned(0, Lap.values().length - 1, "the window")], in.flag());
        MalformedException.require(tiling.fits(layout), "its tiles do not fit its blocks");
        return tiling;
    }
}
