package io.fevq.codec;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.values.FloatStream;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.ObjIntConsumer;

/** Java arrays as sources, and sources as Java arrays. */
final class MemoryArrays {
    private MemoryArrays() {}

    private interface Copier {
        void copy(int position, ByteBuffer into);
    }

    private record Wrapped(ArrayInfo info, Copier copier) implements ArraySource {
        @Override
        public String toString() {
            return info.toString();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) {
            Objects.checkFromIndexSize(position, length, info.bytes());
            int first = (int) (position / (info.type().bits() / 8));
            copier.copy(first, ByteBuffer.wrap(into, offset, length).order(LITTLE_ENDIAN));
        }
    }

    private record Bytes(ArrayInfo info, byte[] bytes) implements ArraySource {
        @Override
        public String toString() {
            return info.toString();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) {
            Objects.checkFromIndexSize(position, length, info.bytes());
            System.arraycopy(bytes, (int) position, into, offset, length);
        }
    }

    static ArraySource of(String name, float[] values, long[] shape) {
        return new Wrapped(
                describe(name, DataType.FLOAT32, values.length, shape),
                (first, into) -> into.asFloatBuffer().put(values, first, into.remaining() / Float.BYTES));
    }

    static ArraySource of(String name, double[] values, long[] shape) {
        return new Wrapped(
                describe(name, DataType.FLOAT64, values.length, shape),
                (first, into) -> into.asDoubleBuffer().put(values, first, into.remaining() / Double.BYTES));
    }

    static ArraySource of(ArrayInfo info, byte[] bytes) {
        if (info.bytes() != bytes.length) {
            throw new IllegalArgumentException(info + " takes " + info.bytes() + " bytes, not " + bytes.length);
        }
        return new Bytes(info, bytes);
    }

    private static ArrayInfo describe(String name, DataType type, int length, long[] shape) {
        ArrayInfo info = new ArrayInfo(name, type, shape.length == 0 ? new long[] {length} : shape);
        if (info.values() != length) {
            throw new IllegalArgumentException(info + " has " + info.values() + " values, not " + length);
        }
        return info;
    }

    static void toFloats(ArraySource source, float[] into, int offset) throws IOException {
        Objects.checkFromIndexSize(offset, lengthOf(source.info()), into.length);
        if (source.info().type().valueType().equals(DataType.FLOAT32)) {
            source.transferTo(0, source.info().bytes(), new FloatStream(into, offset));
        } else {
            forEachPart(source, (part, first) -> part.copyTo(into, offset + first));
        }
    }

    static double[] toDoubles(ArraySource source) throws IOException {
        double[] values = new double[lengthOf(source.info())];
        forEachPart(source, (part, first) -> System.arraycopy(part.widened(), 0, values, first, part.count()));
        return values;
    }

    static int lengthOf(ArrayInfo info) {
        if (!info.type().isNumeric() || info.values() > Integer.MAX_VALUE - 8) {
            throw new IllegalStateException(info + " is not numeric or too long for a Java array");
        }
        return (int) info.values();
    }

    private static void forEachPart(ArraySource source, ObjIntConsumer<ValueBuffer> action) throws IOException {
        source.transferTo(0, source.info().bytes(), new ValueStream(source.info(), action));
    }
}
