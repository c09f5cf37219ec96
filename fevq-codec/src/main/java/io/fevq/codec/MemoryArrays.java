package io.fevq.codec;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.values.FloatStream;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.values.ValueStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.ObjIntConsumer;

/** Java arrays as sources, and sources as Java arrays. */
final class MemoryArrays {
    private static final VarHandle FLOATS = MethodHandles.byteArrayViewVarHandle(float[].class, LITTLE_ENDIAN);
    private static final VarHandle DOUBLES = MethodHandles.byteArrayViewVarHandle(double[].class, LITTLE_ENDIAN);

    /** A box is read in short lines, for each of which a bulk copy would allocate two buffers. */
    private static final int BULK_BYTES = 4096;

    private MemoryArrays() {}

    private interface Copier {
        void copy(int first, byte[] into, int offset, int length);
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
            copier.copy(first, into, offset, length);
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
        return new Wrapped(describe(name, DataType.FLOAT32, values.length, shape), (first, into, offset, length) -> {
            if (length >= BULK_BYTES) {
                view(into, offset, length).asFloatBuffer().put(values, first, length / Float.BYTES);
                return;
            }
            for (int i = 0; i < length / Float.BYTES; i++) {
                FLOATS.set(into, offset + i * Float.BYTES, values[first + i]);
            }
        });
    }

    static ArraySource of(String name, double[] values, long[] shape) {
        return new Wrapped(describe(name, DataType.FLOAT64, values.length, shape), (first, into, offset, length) -> {
            if (length >= BULK_BYTES) {
                view(into, offset, length).asDoubleBuffer().put(values, first, length / Double.BYTES);
                return;
            }
            for (int i = 0; i < length / Double.BYTES; i++) {
                DOUBLES.set(into, offset + i * Double.BYTES, values[first + i]);
            }
        });
    }

    static ArraySource of(ArrayInfo info, byte[] bytes) {
        if (info.bytes() != bytes.length) {
            throw new IllegalArgumentException(info + " takes " + info.bytes() + " bytes, not " + bytes.length);
        }
        return new Bytes(info, bytes);
    }

    private static ByteBuffer view(byte[] bytes, int offset, int length) {
        return ByteBuffer.wrap(bytes, offset, length).order(LITTLE_ENDIAN);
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
