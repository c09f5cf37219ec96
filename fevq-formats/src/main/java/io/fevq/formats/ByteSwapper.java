package io.fevq.formats;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import java.io.IOException;
import java.io.OutputStream;

/** Passes values on with their bytes reversed, however the writes are cut. */
final class ByteSwapper extends OutputStream {
    private final OutputStream out;
    private final int size;
    private final byte[] buffer;
    private int held;

    private ByteSwapper(OutputStream out, int size) {
        this.out = out;
        this.size = size;
        buffer = new byte[size << 13];
    }

    /** Writes all of an array in the given byte order. */
    static void transfer(ArraySource array, boolean bigEndian, OutputStream out) throws IOException {
        DataType type = array.info().type();
        boolean swaps = bigEndian && type.isNumeric();
        array.transferTo(
                0,
                array.info().bytes(),
                swaps ? new ByteSwapper(out, type.valueType().bits() / 8) : out);
    }

    static void swap(byte[] bytes, int offset, int length, int size) {
        for (int value = offset; value < offset + length; value += size) {
            for (int low = value, high = value + size - 1; low < high; low++, high--) {
                byte kept = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = kept;
            }
        }
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, buffer.length - held);
            System.arraycopy(bytes, offset + done, buffer, held, count);
            done += count;
            int whole = (held + count) / size * size;
            swap(buffer, 0, whole, size);
            out.write(buffer, 0, whole);
            held += count - whole;
            System.arraycopy(buffer, whole, buffer, 0, held);
        }
    }
}
