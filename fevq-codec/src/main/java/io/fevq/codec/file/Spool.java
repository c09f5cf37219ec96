package io.fevq.codec.file;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes set aside to be read again: in memory while they are few, then in a temporary file. One thread writes. */
public final class Spool extends OutputStream implements Region {
    private static final int MEMORY_LIMIT = 4 << 20;

    /** The bytes from {@link #flushed} on. */
    private byte[] tail = new byte[256];

    private long flushed;
    private long size;
    private @Nullable FileChannel channel;

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int held = (int) (size - flushed);
            if (held == MEMORY_LIMIT) {
                spill();
                continue;
            }
            int count = Math.min(length - done, MEMORY_LIMIT - held);
            if (held + count > tail.length) {
                tail = Arrays.copyOf(tail, Math.min(MEMORY_LIMIT, 2 * (held + count)));
            }
            System.arraycopy(bytes, offset + done, tail, held, count);
            size += count;
            done += count;
        }
    }

    private void spill() throws IOException {
        if (channel == null) {
            channel = FileChannel.open(
                    Files.createTempFile("fevq", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        for (ByteBuffer buffer = ByteBuffer.wrap(tail, 0, MEMORY_LIMIT); buffer.hasRemaining(); ) {
            channel.write(buffer);
        }
        flushed = size;
    }

    /** Appends bytes and returns where they now are. */
    public Region keep(byte[] bytes) throws IOException {
        write(bytes);
        return slice(size - bytes.length, bytes.length);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        int onDisk = (int) Math.max(0, Math.min(length, flushed - position));
        if (channel != null && onDisk > 0) {
            new Region.OnDisk(channel, flushed).read(position, into, offset, onDisk);
        }
        if (onDisk < length) {
            System.arraycopy(tail, (int) (position + onDisk - flushed), into, offset + onDisk, length - onDisk);
        }
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
