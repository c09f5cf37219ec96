package io.fevq.python;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A NumPy array's bytes, which Python keeps alive while they are in use. A buffer holds under 2 GiB, so they come in parts. */
public final class Memory {
    /** The size of each part but the last. */
    public static final int PART_BYTES = 1 << 30;

    private final ByteBuffer[] parts;

    /** Takes direct buffers over consecutive bytes. */
    public Memory(ByteBuffer[] parts) {
        this.parts = parts.clone();
    }

    long size() {
        return Arrays.stream(parts).mapToLong(ByteBuffer::capacity).sum();
    }

    void copy(long position, byte[] bytes, int offset, int length, boolean into) {
        for (int done = 0; done < length; ) {
            int at = (int) ((position + done) % PART_BYTES);
            int count = Math.min(length - done, PART_BYTES - at);
            ByteBuffer part = parts[(int) ((position + done) / PART_BYTES)];
            if (into) {
                part.put(at, bytes, offset + done, count);
            } else {
                part.get(at, bytes, offset + done, count);
            }
            done += count;
        }
    }

    /** A copy in the heap. */
    public byte[] toBytes() {
        byte[] bytes = new byte[Math.toIntExact(size())];
        copy(0, bytes, 0, bytes.length, false);
        return bytes;
    }

    /** These bytes as an array. */
    public ArraySource array(ArrayInfo info) {
        return new ArraySource() {
            @Override
            public ArrayInfo info() {
                return info;
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) throws IOException {
                Watch.checkInterrupt();
                copy(position, into, offset, length, false);
            }
        };
    }

    /** Fills these bytes with some stretches of an array's rows, each given by its first row and its end. */
    public void fill(ArraySource array, long[] firsts, long[] ends, Watch watch) throws IOException {
        OutputStream out = stream(watch);
        long rowBytes = array.info().bytes() / Math.max(1, array.info().rows());
        for (int i = 0; i < firsts.length; i++) {
            array.transferTo(firsts[i] * rowBytes, (ends[i] - firsts[i]) * rowBytes, out);
        }
    }

    OutputStream stream(Watch watch) {
        double size = (double) size();
        return new OutputStream() {
            private long position;

            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                Watch.checkInterrupt();
                copy(position, bytes, offset, length, true);
                position += length;
                watch.accept((double) position / size);
            }
        };
    }
}
