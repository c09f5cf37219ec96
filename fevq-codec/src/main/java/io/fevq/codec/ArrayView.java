package io.fevq.codec;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** Part or all of another array. */
record ArrayView(ArraySource whole, ArrayInfo info, long start, boolean isExact) implements ArraySource {
    static ArraySource rows(ArraySource whole, long from, long to) {
        ArrayInfo info = whole.info();
        if (from < 0 || from > to || to > info.rows() || info.shape().length == 0) {
            throw new IndexOutOfBoundsException("rows " + from + ":" + to + " are not within " + info);
        }
        long rowBits = info.rowValues() * info.type().valueType().bits();
        if (rowBits % 8 != 0) {
            throw new IllegalArgumentException("the rows of " + info + " are not whole bytes");
        }
        return new ArrayView(whole, info.withRows(to - from), from * rowBits / 8, whole.isExact());
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(position, length, info.bytes());
        whole.read(start + position, into, offset, length);
    }

    @Override
    public void transferTo(long position, long length, OutputStream out) throws IOException {
        Objects.checkFromIndexSize(position, length, info.bytes());
        whole.transferTo(start + position, length, out);
    }

    @Override
    public String toString() {
        return info.toString();
    }

    @Override
    public Optional<Digits> digits() {
        return whole.digits();
    }

    @Override
    public boolean isKey() {
        return whole.isKey();
    }

    @Override
    public long[] keyPlaces() {
        return Arrays.stream(whole.keyPlaces())
                .map(place ->
                        place - Byte.SIZE * start / info.type().valueType().bits())
                .filter(place -> place >= 0 && place < info.values())
                .toArray();
    }
}
