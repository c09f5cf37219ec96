package io.fevq.codec.scheme;

import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.layout.Layout;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A scheme with sizes for its blocks. Without an index all are of one size, and the last gets what is left of the data bytes.
 *
 * @param index a region that starts with the {@link BlockIndex}, if there is one; the data bytes count it
 */
public record Blocks(
        Scheme scheme,
        int blockBytes,
        long dataBytes,
        @Nullable Region index) {
    /** Where blocks lie in the data section. For one thread. */
    public interface Places {
        long start(long block) throws IOException;

        long end(long block) throws IOException;
    }

    public Blocks(Scheme scheme, int blockBytes, long dataBytes) {
        this(scheme, blockBytes, dataBytes, null);
    }

    /** Blocks of the given sizes, whose index is appended to a spool. */
    public static Blocks indexed(Scheme scheme, BlockIndex.Builder sizes, Spool spool) throws IOException {
        Region index = sizes.writeTo(spool);
        return new Blocks(
                scheme,
                (int) ((sizes.total() + sizes.blocks() - 1) / sizes.blocks()),
                index.size() + sizes.total(),
                index);
    }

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
        long size = Math.min(Math.max(even, bytes / layout.blocks()), mostBytes(layout));
        return new Blocks(scheme, (int) size, Math.min(bytes, size * layout.blocks()));
    }

    /** No coder has a use for a larger block. */
    public static int mostBytes(Layout layout) {
        return (int) Math.min(Entry.MAX_BLOCK_BYTES, 16L * layout.blockValues() + 1024);
    }

    public Blocks with(Scheme other) {
        return new Blocks(other, blockBytes, dataBytes, index);
    }

    public Places places() {
        BlockIndex reader =
                index == null ? null : new BlockIndex(index, scheme.layout().blocks(), dataBytes);
        return new Places() {
            @Override
            public long start(long block) throws IOException {
                return reader != null ? reader.start(block) : Math.min(block * blockBytes, dataBytes);
            }

            @Override
            public long end(long block) throws IOException {
                return reader != null ? reader.end(block) : start(block + 1);
            }
        };
    }

    public void check() {
        MalformedException.require(
                index != null
                        || blockBytes > 0
                                && (dataBytes + blockBytes - 1) / blockBytes
                                        == scheme.layout().blocks(),
                "its size does not match its blocks");
    }
}
