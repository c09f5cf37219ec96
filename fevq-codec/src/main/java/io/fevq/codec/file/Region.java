package io.fevq.codec.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** Bytes that can be read anywhere, from any thread. */
public interface Region {
    Region EMPTY = of(new byte[0]);

    long size();

    void read(long position, byte[] into, int offset, int length) throws IOException;

    default byte[] read(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        read(position, bytes, 0, length);
        return bytes;
    }

    default Region slice(long start, long length) {
        return new Slice(this, start, length);
    }

    default void transferTo(OutputStream out) throws IOException {
        byte[] buffer = new byte[(int) Math.min(size(), 1 << 18)];
        for (long done = 0; done < size(); done += buffer.length) {
            int count = (int) Math.min(buffer.length, size() - done);
            read(done, buffer, 0, count);
            out.write(buffer, 0, count);
        }
    }

    static Region of(byte[] bytes) {
        return new InMemory(bytes);
    }

    static Region of(FileChannel channel) throws IOException {
        return new OnDisk(channel, channel.size());
    }

    /** One region after another. */
    record Joined(Region first, Region second) implements Region {
        @Override
        public long size() {
            return first.size() + second.size();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            int early = (int) Math.max(0, Math.min(length, first.size() - position));
            if (early > 0) {
                first.read(position, into, offset, early);
            }
            if (early < length) {
                second.read(position + early - first.size(), into, offset + early, length - early);
            }
        }
    }

    /** Part of another region. */
    record Slice(Region whole, long start, long size) implements Region {
        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(position, length, size);
            whole.read(start + position, into, offset, length);
        }
    }

    /** A byte array. */
    record InMemory(byte[] bytes) implements Region {
        @Override
        public long size() {
            return bytes.length;
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) {
            System.arraycopy(bytes, (int) position, into, offset, length);
        }
    }

    /** A file. */
    record OnDisk(FileChannel channel, long size) implements Region {
        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                // The JDK copies through a native buffer as large as the request, so requests stay small.
                int piece = Math.min(length - done, 1 << 18);
                int count = channel.read(ByteBuffer.wrap(into, offset + done, piece), position + done);
                if (count < 0) {
                    throw new EOFException("the file ends early, at byte " + (position + done));
                }
                done += count;
            }
        }
    }
}
