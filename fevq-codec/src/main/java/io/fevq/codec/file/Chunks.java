package io.fevq.codec.file;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.bits.MalformedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A section of variable-length chunks that can be read in any order: the chunks, then where each but the last ends. */
public record Chunks(Region section, long count) {
    /** Returns a chunk, refusing one longer than the limit. */
    public byte[] read(long index, int limit) throws IOException {
        MalformedException.require(count - 1 <= section.size() / Long.BYTES, "its index is cut short");
        long indexStart = section.size() - Long.BYTES * (count - 1);
        long start = index == 0 ? 0 : endOf(index - 1, indexStart);
        long end = index == count - 1 ? indexStart : endOf(index, indexStart);
        MalformedException.require(
                start >= 0 && start <= end && end <= indexStart && end - start <= limit, "its index is invalid");
        return section.read(start, (int) (end - start));
    }

    private long endOf(long index, long indexStart) throws IOException {
        return ByteBuffer.wrap(section.read(indexStart + Long.BYTES * index, Long.BYTES))
                .order(LITTLE_ENDIAN)
                .getLong();
    }

    /** Appends such a section to a spool. */
    public static final class Builder implements Closeable {
        private final Spool spool;
        private final long start;
        private final Spool ends = new Spool();
        private boolean started;

        public Builder(Spool spool) {
            this.spool = spool;
            start = spool.size();
        }

        public void add(byte[] chunk) throws IOException {
            if (started) {
                ends.write(ByteBuffer.allocate(Long.BYTES)
                        .order(LITTLE_ENDIAN)
                        .putLong(spool.size() - start)
                        .array());
            }
            started = true;
            spool.write(chunk);
        }

        /** Returns the section, which is empty if all its chunks were. */
        public Region finish() throws IOException {
            if (spool.size() > start) {
                ends.transferTo(spool);
            }
            return spool.slice(start, spool.size() - start);
        }

        @Override
        public void close() throws IOException {
            ends.close();
        }
    }
}
