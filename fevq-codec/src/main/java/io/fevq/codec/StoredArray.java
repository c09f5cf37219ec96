package io.fevq.codec;

import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Storage;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.stream.ArrayReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.LongSummaryStatistics;
import java.util.Objects;

/**
 * One array of a {@link FevqFile}. Reading it decodes just the blocks that are needed, and throws {@link
 * BadFileException} if they are damaged. Thread-safe.
 */
public final class StoredArray implements ArraySource {
    private final Entry entry;
    private final ArrayReader reader;

    StoredArray(Entry entry, ArrayReader reader) {
        this.entry = entry;
        this.reader = reader;
    }

    @Override
    public ArrayInfo info() {
        return entry.info();
    }

    @Override
    public boolean isExact() {
        return entry.exact();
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

    Region codes(VectorModel model) throws IOException {
        return reader.codes(model.scheme);
    }

    private boolean isCopy() {
        return entry.storage() == Storage.COPY;
    }

    /**
     * Returns how the array is stored. Exactly: {@code verbatim}, {@code deflated}, {@code constant}, {@code palette} or {@code ramp}. Exactly or within a bound: {@code predicted}. By a transform: {@code rotate}, {@code none}, {@code pca}, {@code dct} or {@code wavelet}. By a layer's output: {@code calibrated}. As given codes: {@code quantizer} or {@code model}. Or as the {@code copy} of another array, and then it has no bytes of its own.
     */
    public String method() throws IOException {
        return isCopy() ? entry.storage().label() : reader.method();
    }

    /** Returns the number of blocks; zero for an array that is not stored in any. */
    public long blocks() throws IOException {
        return isCopy() ? 0 : reader.layout().map(Layout::blocks).orElse(0L);
    }

    /** Returns the number of values in a full block. */
    public int blockValues() throws IOException {
        return isCopy() ? 0 : reader.layout().map(Layout::blockValues).orElse(0);
    }

    /** Returns the blocks' mean size, rounded up; if they are even, the size of each but the last, which may be shorter. */
    public int blockBytes() {
        return isCopy() ? 0 : entry.blockBytes();
    }

    /** Returns whether all blocks but the last have one size, so that the array has no index of them. */
    public boolean hasEvenBlocks() {
        return entry.storage() != Storage.INDEXED;
    }

    /** Returns the count, the sum, the least and the greatest of the blocks' sizes. It reads the whole index. */
    public LongSummaryStatistics blockSizes() throws IOException {
        return isCopy() ? new LongSummaryStatistics() : reader.blockSizes();
    }

    /** Returns the size of what all blocks share: centers, scales, tables and directions. */
    public long modelBytes() {
        return entry.modelBytes();
    }

    /** Returns the size of the record of NaNs, infinities, missing values and zeros. */
    public long maskBytes() {
        return entry.maskBytes();
    }

    /** Returns the size of the blocks with their index, or of the exact data. */
    public long dataBytes() {
        return entry.dataBytes();
    }

    @Override
    public String toString() {
        return info() + " in " + entry.bytes() + " bytes";
    }
}
