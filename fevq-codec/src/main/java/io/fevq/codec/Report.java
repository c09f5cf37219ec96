package io.fevq.codec;

import java.util.List;
import java.util.OptionalDouble;

/** What a {@link Compressor} wrote, and the error it measured on every value. Immutable. */
public final class Report {
    private final long bytes;
    private final String kernels;
    private final List<Item> arrays;

    Report(long bytes, String kernels, List<Item> arrays) {
        this.bytes = bytes;
        this.kernels = kernels;
        this.arrays = List.copyOf(arrays);
    }

    /** Returns the size of the whole file. */
    public long bytes() {
        return bytes;
    }

    /** Returns {@code scalar}, or {@code vector} and the vector size in bits. */
    public String kernels() {
        return kernels;
    }

    /** Returns one item for each array, in order. */
    public List<Item> arrays() {
        return arrays;
    }

    /** Returns the distortion over all arrays but those that had to stay exact. */
    public Distortion distortion() {
        Distortion total = Distortion.NONE;
        for (Item item : arrays) {
            total = total.plus(item.distortion);
        }
        return total;
    }

    /** One array's part of a report. */
    public static final class Item {
        private final ArrayInfo info;
        private final String method;
        private final long bytes;
        private final Distortion distortion;
        private final OptionalDouble suspectedFill;

        Item(ArrayInfo info, String method, long bytes, Distortion distortion, OptionalDouble suspectedFill) {
            this.info = info;
            this.method = method;
            this.bytes = bytes;
            this.distortion = distortion;
            this.suspectedFill = suspectedFill;
        }

        /** Returns the array's name, type and shape. */
        public ArrayInfo info() {
            return info;
        }

        /** Returns how the array is stored, as {@link StoredArray#method} does. */
        public String method() {
            return method;
        }

        /** Returns the bytes of the array's model, mask and data. */
        public long bytes() {
            return bytes;
        }

        /** Returns the array's error. */
        public Distortion distortion() {
            return distortion;
        }

        /** Returns a value that looks like an undeclared mark for missing data, such as -9999. */
        public OptionalDouble suspectedFill() {
            return suspectedFill;
        }
    }
}
