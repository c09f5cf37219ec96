package io.fevq.codec.file;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Where blocks of unlike sizes lie. After two bytes that give the widths of its numbers, it has a record of one size for each group of blocks: where the group starts, then each block's size. So any block is found by one short read. For one thread.
 */
public final class BlockIndex {
    private static final int GROUP = 64;
    private static final int WIDTH_BYTES = 2;
    private static final int MAX_SIZE_BITS = 27;

    private final Region data;
    private final long blocks;
    private final long dataBytes;
    private final long[] offsets = new long[GROUP + 1];
    private final byte[] record = new byte[Long.BYTES + GROUP * MAX_SIZE_BITS / Byte.SIZE];
    private final BitReader reader = new BitReader();
    private int sizeBits;
    private int startBytes;
    private long group = -1;

    /** Reads the index at the start of a region, for a data section of the given size. */
    public BlockIndex(Region data, long blocks, long dataBytes) {
        this.data = data;
        this.blocks = blocks;
        this.dataBytes = dataBytes;
    }

    private static int bitsOf(long number) {
        return Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(number));
    }

    /** The size of the index of blocks with this largest size and this sum. */
    public static long bytes(long blocks, long largest, long total) {
        return length(blocks, bitsOf(largest), (bitsOf(total) + 7) / 8);
    }

    private static long length(long blocks, int sizeBits, int startBytes) {
        return WIDTH_BYTES + (blocks - 1) / GROUP * startBytes + (blocks * sizeBits + 7) / 8;
    }

    /** Where a block starts in the data section. */
    public long start(long block) throws IOException {
        load(block / GROUP);
        return offsets[(int) (block % GROUP)];
    }

    public long end(long block) throws IOException {
        load(block / GROUP);
        return offsets[(int) (block % GROUP) + 1];
    }

    private void load(long wanted) throws IOException {
        if (wanted == group) {
            return;
        }
        if (group < 0) {
            MalformedException.require(dataBytes > WIDTH_BYTES, "its index is cut short");
            data.read(0, record, 0, WIDTH_BYTES);
            sizeBits = BitReader.within(record[0], 1, MAX_SIZE_BITS, "the width of its sizes");
            startBytes = BitReader.within(record[1], 1, Long.BYTES - 1, "the width of its offsets");
        }
        group = -1;
        long first = length(blocks, sizeBits, startBytes);
        MalformedException.require(first <= dataBytes, "its index is cut short");
        int count = (int) Math.min(GROUP, blocks - wanted * GROUP);
        int lead = wanted == 0 ? 0 : startBytes;
        int length = lead + (count * sizeBits + 7) / 8;
        data.read(WIDTH_BYTES + wanted * (startBytes + GROUP * sizeBits / 8) - lead, record, 0, length);
        reader.open(record, 0, length, 0);
        offsets[0] = first + reader.read(Byte.SIZE * lead);
        for (int i = 0; i < count; i++) {
            offsets[i + 1] = offsets[i] + reader.read(sizeBits);
        }
        MalformedException.require(offsets[count] <= dataBytes, "its index points past its end");
        group = wanted;
    }

    /** Takes the blocks' sizes in order, and holds them in a temporary file once they are many. */
    public static final class Builder implements Closeable {
        private final Spool sizes = new Spool();
        private final ByteBuffer one = ByteBuffer.allocate(Integer.BYTES);
        private long total;
        private int largest;

        public void add(int size) throws IOException {
            sizes.write(one.putInt(0, size).array());
            total += size;
            largest = Math.max(largest, size);
        }

        public long blocks() {
            return sizes.size() / Integer.BYTES;
        }

        /** The sum of the sizes. */
        public long total() {
            return total;
        }

        public int largest() {
            return largest;
        }

        public int size(long block) throws IOException {
            sizes.read(Integer.BYTES * block, one.array(), 0, Integer.BYTES);
            return one.getInt(0);
        }

        /** Appends the index to a spool, and returns it. */
        public Region writeTo(Spool spool) throws IOException {
            long start = spool.size();
            int startBytes = (bitsOf(total) + 7) / 8;
            spool.write(bitsOf(largest));
            spool.write(startBytes);
            BitWriter out = new BitWriter();
            for (long block = 0, offset = 0; block < blocks(); ) {
                out.clear();
                out.write(offset, block == 0 ? 0 : Byte.SIZE * startBytes);
                ByteBuffer group = ByteBuffer.wrap(
                        sizes.read(Integer.BYTES * block, Integer.BYTES * (int) Math.min(GROUP, blocks() - block)));
                for (; group.hasRemaining(); block++) {
                    int size = group.getInt();
                    out.write(size, bitsOf(largest));
                    offset += size;
                }
                spool.write(out.toByteArray());
            }
            return spool.slice(start, spool.size() - start);
        }

        @Override
        public void close() throws IOException {
            sizes.close();
        }
    }
}
