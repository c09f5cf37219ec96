package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import io.fevq.codec.minimal.adaptive.NeighbourCode;
import java.util.Arrays;
import java.util.Set;

/** The scheme {@code palette}. */
public final class Palette {
    private final Set<Feature> met;
    private final boolean neighbours;
    private final long[] entries;

    public Palette(Bits in, ValueType type, Set<Feature> met) {
        this.met = met;
        neighbours = in.flag();
        entries = new long[in.u() + 1];
        long rank = in.wides();
        entries[0] = type.ofRank(rank);
        for (int i = 1; i < entries.length; i++) {
            rank += in.flag() ? 2 + in.wide() : 1;
            entries[i] = type.ofRank(rank);
        }
    }

    public long[] readBlock(Block block) {
        met.add(neighbours ? Feature.PALETTE_WITH_NEIGHBOURS : Feature.PALETTE_WITHOUT_NEIGHBOURS);
        int[] extents = block.extents();
        int places = extents[extents.length - 1];
        int rows = extents.length > 1 ? extents[extents.length - 2] : 1;
        int width = rows > 1 ? places : 1;
        int plane = block.size() > rows * places ? rows * places : 0;
        NeighbourCode code = new NeighbourCode(entries.length, neighbours ? width : 0, plane, met);
        return Arrays.stream(code.read(new Bits(block.bytes()), block.masked()))
                .mapToLong(symbol -> entries[symbol])
                .toArray();
    }
}
