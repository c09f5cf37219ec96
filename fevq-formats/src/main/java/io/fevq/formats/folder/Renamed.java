package io.fevq.formats.folder;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import java.io.IOException;
import java.io.OutputStream;

/** An array under another name and note. */
record Renamed(ArraySource array, ArrayInfo info) implements ArraySource {
    static ArraySource of(ArraySource array, String name, String note) {
        return new Renamed(
                array, new ArrayInfo(name, array.info().type(), array.info().shape()).withNote(note));
    }

    @Override
    public boolean isExact() {
        return array.isExact();
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        array.read(position, into, offset, length);
    }

    @Override
    public void transferTo(long position, long length, OutputStream out) throws IOException {
        array.transferTo(position, length, out);
    }
}
