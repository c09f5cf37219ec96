package io.fevq.formats.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.formats.FormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/** A stretch of an open file, which can be read anywhere from any thread, under the name that faults should give. */
public record Input(String name, FileChannel channel, long start, long size) {
    public Input slice(String name, long from, long length) {
        return new Input(name, channel, start + from, length);
    }

    public FormatException fault(String cause) {
        return new FormatException(name, cause);
    }

    public FormatException fault(long position, String cause) {
        return new FormatException(name, "at byte " + position + ": " + cause);
    }

    /** Refuses a claim that something lies beyond the end, before anything is allocated for it. */
    public void require(long position, long length, String what) throws FormatException {
        if (position < 0 || length < 0 || length > size - position) {
            throw fault(
                    position,
                    "truncated: " + what + " needs " + Long.toUnsignedString(length)
                            + " bytes, but the file ends at byte " + size);
        }
    }

    public ByteBuffer read(long position, int length, String what) throws IOException {
        require(position, length, what);
        byte[] bytes = new byte[length];
        read(position, bytes, 0, length);
        return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    }

    public void read(long position, byte[] into, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = NativeBuffers.read(channel, start + position + done, into, offset + done, length - done);
            if (count < 0) {
                throw fault(position + done, "the file became shorter while it was read");
            }
            done += count;
        }
    }

    public boolean startsWith(byte[] magic) throws IOException {
        return size >= magic.length
                && Arrays.equals(read(0, magic.length, "its start").array(), magic);
    }

    public InputStream stream(long from) {
        return new InputStream() {
            private long position = from;

            @Override
            public int available() {
                return (int) Math.min(size - position, Integer.MAX_VALUE);
            }

            @Override
            public long skip(long count) {
                long skipped = Math.max(0, Math.min(count, size - position));
                position += skipped;
                return skipped;
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = (int) Math.min(length, size - position);
                Input.this.read(position, into, offset, count);
                position += count;
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }
}
