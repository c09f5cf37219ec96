package io.fevq.codec;

import io.fevq.codec.stream.ArrayComparison;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/**
 * An array that can be read anywhere, as little-endian bytes with the last axis varying fastest. Implement it to
 * compress data that does not fit in memory. It is read more than once, and from several threads at a time.
 */
public interface ArraySource {
    /** Returns the array's name, type and shape. */
    ArrayInfo info();

    /** Copies {@code length} bytes from the given byte position. In a numeric array both are whole numbers of values. */
    void read(long position, byte[] into, int offset, int length) throws IOException;

    /** Returns whether the array must be stored exactly, whatever the budget. */
    default boolean isExact() {
        return !info().type().isNumeric();
    }

    /** Returns the digits to which an array of doubles is rounded when it is decoded, if any. */
    default Optional<Digits> digits() {
        return Optional.empty();
    }

    /** Returns whether the values are keys, such as a table's times or places. Those are stored exactly: on top of a rate, and within a size unless they crowd out the rest. */
    default boolean isKey() {
        return false;
    }

    /** Returns the rising indices of a few values, such as a column's total, that are kept as keys are and take no part in the coding of the others. */
    default long[] keyPlaces() {
        return new long[0];
    }

    /** Writes {@code length} bytes from the given byte position to a stream. */
    default void transferTo(long position, long length, OutputStream out) throws IOException {
        // Whole values of every size from one to eight bytes.
        byte[] buffer = new byte[(int) Math.min(length, 840 << 9)];
        for (long done = 0; done < length; done += buffer.length) {
            int count = (int) Math.min(buffer.length, length - done);
            read(position + done, buffer, 0, count);
            out.write(buffer, 0, count);
        }
    }

    /**
     * Returns a view of the rows from {@code from} up to, and not including, {@code to}.
     *
     * @throws IndexOutOfBoundsException if they are not all there
     */
    default ArraySource rows(long from, long to) {
        return ArrayView.rows(this, from, to);
    }

    /** Returns a view that is stored exactly. */
    default ArraySource exact() {
        return new ArrayView(this, info(), 0, true);
    }

    /** Returns whether another array has this one's type and bytes. */
    default boolean hasSameBytes(ArraySource other) throws IOException {
        return ArrayComparison.sameBytes(this, other);
    }

    /** Reads a numeric array of under 2^31 values as floats. */
    default float[] toFloats() throws IOException {
        float[] values = new float[MemoryArrays.lengthOf(info())];
        toFloats(values, 0);
        return values;
    }

    /** Reads a numeric array as floats into the caller's array, from the given index on. */
    default void toFloats(float[] into, int offset) throws IOException {
        MemoryArrays.toFloats(this, into, offset);
    }

    /** Reads a numeric array of under 2^31 values as doubles. */
    default double[] toDoubles() throws IOException {
        return MemoryArrays.toDoubles(this);
    }

    /** Wraps floats without copying them. Without a shape the array has one axis. */
    static ArraySource of(String name, float[] values, long... shape) {
        return MemoryArrays.of(name, values, shape);
    }

    /** Wraps doubles without copying them. Without a shape the array has one axis. */
    static ArraySource of(String name, double[] values, long... shape) {
        return MemoryArrays.of(name, values, shape);
    }

    /** Wraps little-endian bytes without copying them. */
    static ArraySource of(ArrayInfo info, byte[] bytes) {
        return MemoryArrays.of(info, bytes);
    }
}
