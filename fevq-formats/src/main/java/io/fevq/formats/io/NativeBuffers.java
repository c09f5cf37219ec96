package io.fevq.formats.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Reads files through aligned native buffers, one for each read under way. The JDK's own buffer is as large as the request, and starts
 * 16 bytes into a page, where AMD's Zen 3 copies five times as slowly.
 */
final class NativeBuffers {
    private static final int BYTES = 1 << 17;
    private static final int PAGE = 4096;
    private static final Queue<ByteBuffer> IDLE = new ConcurrentLinkedQueue<>();

    private NativeBuffers() {}

    /** Reads up to {@code length} bytes, and returns how many, or -1 at the end of the file. */
    static int read(FileChannel channel, long position, byte[] into, int offset, int length) throws IOException {
        ByteBuffer idle = IDLE.poll();
        ByteBuffer buffer =
                idle != null ? idle : ByteBuffer.allocateDirect(BYTES + PAGE).alignedSlice(PAGE);
        try {
            int count = channel.read(buffer.clear().limit(Math.min(length, BYTES)), position);
            buffer.get(0, into, offset, Math.max(0, count));
            return count;
        } finally {
            IDLE.add(buffer);
        }
    }
}
