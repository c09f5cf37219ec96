package io.fevq.formats.io;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.formats.FormatException;
import java.io.IOException;
import java.util.Objects;

/** An array whose elements lie one after another in a file. */
public record FileArray(ArrayInfo info, Input input, long start, Packing packing) implements ArraySource {
    public static FileArray of(ArrayInfo info, Input input, long start, boolean bigEndian) throws FormatException {
        input.require(start, info.bytes(), info.toString());
        return new FileArray(info, input, start, Packing.of(info.type(), bigEndian));
    }

    /** Describes an array from a file's header, refusing a shape that is out of range. */
    public static ArrayInfo describe(Input input, String name, DataType type, long... shape) throws FormatException {
        try {
            return new ArrayInfo(name, type, shape);
        } catch (IllegalArgumentException invalid) {
            throw input.fault((name.isEmpty() ? "" : "\"" + name + "\": ") + invalid.getMessage());
        }
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(position, length, info.bytes());
        input.read(start + position, into, offset, length);
        packing.unpack(into, offset, length);
    }

    @Override
    public String toString() {
        return info.toString();
    }
}
