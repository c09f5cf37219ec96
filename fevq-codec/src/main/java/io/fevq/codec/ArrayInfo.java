package io.fevq.codec;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An array's name, type and shape. A row is one index along the first axis. Immutable. */
public final class ArrayInfo {
    /** The most axes an array may have. */
    public static final int MAX_RANK = 64;

    private static final long MAX_BITS = 1L << 55;

    private final String name;
    private final DataType type;
    private final long[] shape;
    private final long elements;
    private final String note;

    /**
     * Describes an array. No axes at all mean a single element.
     *
     * @throws IllegalArgumentException if an axis is negative, there are over 64, or the array would pass 4 PiB
     */
    public ArrayInfo(String name, DataType type, long... shape) {
        this(name, type, shape.clone(), "");
    }

    private ArrayInfo(String name, DataType type, long[] shape, String note) {
        Objects.requireNonNull(name, "name");
        Objects.requireNonNull(note, "note");
        if (shape.length > MAX_RANK) {
            throw new IllegalArgumentException("a shape may have at most " + MAX_RANK + " axes, not " + shape.length);
        }
        long product = 1;
        boolean empty = false;
        for (long length : shape) {
            if (length < 0 || length > MAX_BITS / type.bits() / product) {
                throw new IllegalArgumentException("the shape " + Arrays.toString(shape) + " is negative or too large");
            }
            product *= Math.max(length, 1);
            empty |= length == 0;
        }
        this.name = name;
        this.type = type;
        this.shape = shape;
        this.elements = empty ? 0 : product;
        this.note = note;
    }

    /** Returns a copy that carries a note, which is stored with the array and otherwise ignored. */
    public ArrayInfo withNote(String note) {
        return new ArrayInfo(name, type, shape, note);
    }

    /** Returns a copy with another number of rows. */
    ArrayInfo withRows(long rows) {
        long[] changed = shape.clone();
        changed[0] = rows;
        return new ArrayInfo(name, type, changed, note);
    }

    /** Returns the name, which may be empty. */
    public String name() {
        return name;
    }

    /** Returns the type of the elements. */
    public DataType type() {
        return type;
    }

    /** Returns the length of each axis. */
    public long[] shape() {
        return shape.clone();
    }

    /** Returns the note; file formats keep such things as the byte order there. */
    public String note() {
        return note;
    }

    /** Returns the number of values, two for each complex element. */
    public long values() {
        return type.kind() == DataType.Kind.COMPLEX ? 2 * elements : elements;
    }

    /** Returns the length of the first axis, or one if there is none. */
    public long rows() {
        return shape.length == 0 ? 1 : shape[0];
    }

    /** Returns the number of values in a row. */
    public long rowValues() {
        return elements == 0 ? 0 : values() / rows();
    }

    /** Returns the uncompressed size. */
    public long bytes() {
        return (elements * type.bits() + 7) / 8;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ArrayInfo info
                && name.equals(info.name)
                && type.equals(info.type)
                && Arrays.equals(shape, info.shape)
                && note.equals(info.note);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, type, Arrays.hashCode(shape), note);
    }

    @Override
    public String toString() {
        return (name + " " + type + Arrays.toString(shape)).strip();
    }
}
