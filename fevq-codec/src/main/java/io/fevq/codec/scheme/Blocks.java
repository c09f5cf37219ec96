package io.fevq.codec.scheme;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.Entry;
import io.fevq.codec.layout.Layout;

/** A scheme with a size for its blocks. The last block gets what is left of the data bytes. */
public record Blocks(Scheme scheme, int blockBytes, long dataBytes) {

    /** Every block has at least one byte, so that a file's size bounds the work it can ask for. */
    public static long leastBytes(Layout layout) {
        return layout.blocks();
    }

    /** The largest blocks within the given bytes, which must be at least {@link #leastBytes}. */
    public static Blocks within(Scheme scheme, long bytes) {
        Layout layout = scheme.layout();
        long full = layout.blocks() - 1;
        double lastShare = (double) layout.lastBlockValues() / layout.blockValues();
        // A short last block still needs its few bytes of header.
        long even = (long) ((double) Math.max(0, bytes - 4) / ((double) full + lastShare));
        long size = Math.min(
                Math.max(even, bytes / layout.blocks()),
                Math.min(Entry.MAX_BLOCK_BYTES, 16L * layout.blockValues() + 32));
        return new Blocks(scheme, (int) size, Math.min(bytes, size * layout.blocks()));
    }

    public long offset(long block) {
        return Math.min(block * blockBytes, dataBytes);
    }

    public int size(long block) {
        return (int) (offset(block + 1) - offset(block));
    }

    public void check() {
        long blocks = scheme.layout().blocks();
        MalformedException.require(
                blockBytes > 0 && (dataBytes + blockBytes - 1) / blockBytes == blocks,
                "its size does not match its blocks");
    }
}
