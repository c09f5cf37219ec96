package io.fevq.codec.file;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.BadFileException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.zip.CRC32C;

/** A file's body without its checksums. A page is checked before any of it is handed out. */
public final class PagedInput implements Region {
    private static final int REMEMBERED = 1 << 12;
    private static final ThreadLocal<byte[]> BUFFER =
            ThreadLocal.withInitial(() -> new byte[1 << Header.MIN_PAGE_SHIFT]);

    private final Region file;
    private final long start;
    private final long size;
    private final int shift;

    /** Each slot holds one more than the number of a page found sound, so that nearby reads need not check it again. */
    private final AtomicLongArray sound;

    public PagedInput(Region file, Header header) {
        this.file = file;
        start = header.bytes();
        size = header.bodyBytes();
        shift = header.pageShift();
        sound = new AtomicLongArray((int) Math.min(REMEMBERED, (size >> shift) + 1));
    }

    @Override
    public long size() {
        return size;
    }

    /** Where a byte of the body lies in the file. */
    public long fileOffset(long position) {
        return start + position + Header.CHECKSUM_BYTES * (position >> shift);
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            long page = position + done >> shift;
            int count = (int) Math.min(length - done, (page + 1 << shift) - position - done);
            if (fileOffset(Math.min(size, page + 1 << shift) - 1) + Header.CHECKSUM_BYTES >= file.size()) {
                throw new BadFileException(
                        BadFileException.Reason.CORRUPT, file.size(), "the file ends at byte " + file.size());
            }
            file.read(fileOffset(position + done), into, offset + done, count);
            int slot = (int) (page % sound.length());
            if (sound.get(slot) != page + 1) {
                check(page, into, offset + done, count);
                sound.set(slot, page + 1);
            }
            done += count;
        }
    }

    /** Checks a page, of which the given bytes are the whole or a part. */
    private void check(long page, byte[] part, int offset, int count) throws IOException {
        long first = fileOffset(page << shift);
        long length = Math.min(1L << shift, size - (page << shift));
        byte[] buffer = BUFFER.get();
        CRC32C crc = new CRC32C();
        if (count == length) {
            crc.update(part, offset, count);
        } else {
            for (long done = 0; done < length; done += buffer.length) {
                int piece = (int) Math.min(buffer.length, length - done);
                file.read(first + done, buffer, 0, piece);
                crc.update(buffer, 0, piece);
            }
        }
        file.read(first + length, buffer, 0, Header.CHECKSUM_BYTES);
        if (ByteBuffer.wrap(buffer).order(LITTLE_ENDIAN).getInt() != (int) crc.getValue()) {
            throw new BadFileException(
                    BadFileException.Reason.CORRUPT,
                    first,
                    "the checksum of bytes " + first + " to " + (first + length + 3) + " is wrong");
        }
    }
}
