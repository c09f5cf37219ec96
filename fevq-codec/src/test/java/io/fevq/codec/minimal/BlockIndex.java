package io.fevq.codec.minimal;

import java.util.Arrays;
import java.util.Set;

/** Cuts an array's data into its blocks. */
final class BlockIndex {
    private BlockIndex() {}

    static byte[][] cutEvenly(byte[] data, int count, int blockBytes) {
        Bytes in = new Bytes(data);
        byte[][] blocks = new byte[count][];
        Arrays.setAll(blocks, b -> in.take(b < count - 1 ? blockBytes : in.left()));
        return blocks;
    }

    static byte[][] cut(byte[] data, int count, Set<Feature> met) {
        Bytes in = new Bytes(data);
        int sizeBits = (int) in.fixed(1);
        int offsetBits = 8 * (int) in.fixed(1);
        Bits index = new Bits(in.take((count * sizeBits + (count - 1) / 64 * offsetBits + 7) / 8));
        int total = in.left();
        byte[][] blocks = new byte[count][];
        for (int b = 0; b < count; b++) {
            if (b > 0 && b % 64 == 0) {
                met.add(Feature.SEVERAL_INDEX_RECORDS);
                Bytes.require(index.bits(offsetBits) == total - in.left(), "an offset that sums the sizes before it");
            }
            blocks[b] = in.take(index.bits(sizeBits));
            if (blocks[b].length == 0) {
                met.add(Feature.EMPTY_BLOCK);
            }
        }
        Bytes.require(in.left() == 0, "no bytes after the last block");
        return blocks;
    }
}
