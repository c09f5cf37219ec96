package io.fevq.codec;

import io.fevq.codec.layout.Layout;
import io.fevq.codec.stream.ArrayReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * One array of a {@link FevqFile}. Reading it decodes just the blocks that are needed, and throws {@link
 * BadFileException} if they are damaged. Thread-safe.
 */
public final class StoredArray implements ArraySource {
    private final ArrayReader reader;

    StoredArray(ArrayReader reader) {
        this.reader = reader;
    }

    @Override
    public ArrayInfo info() {
        return reader.entry().info();
    }

    @Override
    public boolean isExact() {
        return reader.entry().exact();
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, into.length);
        ByteBuffer target = ByteBuffer.wrap(into, offset, length);
        transferTo(position, length, new OutputStream() {
            @Override
            public void write(int value) {
                target.put((byte) value);
            }

            @Override
            public void write(byte[] bytes, int from, int count) {
                target.put(bytes, from, count);
            }
        });
    }

    @Override
    public void transferTo(long position, long length, OutputStream out) throws IOException {
        Objects.checkFromIndexSize(position, length, info().bytes());
        reader.transferTo(position, length, out);
    }

    /**
     * Returns how the array is stored: exactly as {@code verbatim}, {@code deflated} or {@code constant}, or in blocks
     * by {@code rotate}, {@code none}, {@code pca}, {@code dct}, {@code quantizer} or {@code model}.
     */
    public String method() throws IOException {
        return reader.method();
    }

    /** Returns the number of blocks; zero for an array stored exactly. */
    public long blocks() throws IOException {
        return reader.layout().map(Layout::blocks).orElse(0L);
    }

    /** Returns the number of values in a full block. */
    public int blockValues() throws IOException {
        return reader.layout().map(Layout::blockValues).orElse(0);
    }

    /** Returns the size of every block but the last, which may be shorter. */
    public int blockBytes() {
        return reader.entry().blockBytes();
    }

    /** Returns the size of what all blocks share: centers, scales, tables and directions. */
    public long modelBytes() {
        return reader.entry().modelBytes();
    }

    /** Returns the size of the record of NaNs, infinities, missing values and zero rows. */
    public long maskBytes() {
        return reader.entry().maskBytes();
    }

    /** Returns the size of the blocks, or of the exact data. */
    public long dataBytes() {
        return reader.entry().dataBytes();
    }

    @Override
    public String toString() {
        return info() + " in " + reader.entry().bytes() + " bytes";
    }
}
