package io.fevq.codec;

import io.fevq.codec.stream.ArrayComparison;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.values.ErrorBound;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a {@link Compressor} wrote, and the error it measured on every value. Immutable. */
public final class Report {
    /** How far two sums of the same errors, taken in other orders, may differ. */
    private static final double SAME_DECIBELS = 0.01;

    private final long bytes;
    private final Settings settings;
    private final @Nullable ErrorBound bound;
    private final List<Item> arrays;
    private final List<Warning> warnings;

    Report(long bytes, Settings settings, @Nullable ErrorBound bound, List<Item> arrays, List<Warning> warnings) {
        this.bound = bound;
        this.warnings = List.copyOf(warnings);
        this.bytes = bytes;
        this.settings = settings;
        this.arrays = List.copyOf(arrays);
    }

    /** Returns the size of the whole file. */
    public long bytes() {
        return bytes;
    }

    /** Returns {@code scalar}, or {@code vector} and the vector size in bits. */
    public String kernels() {
        return settings.kernels().name();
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

    /** Returns the array that fared worst against its own variance, unless all are exact. One large array or offset can hide it in {@link #distortion}. */
    public Optional<Item> worst() {
        return arrays.stream()
                .filter(item -> item.distortion.maxError() > 0)
                .min(Comparator.comparingDouble(item -> item.distortion.varianceSnrDb()));
    }

    /** Returns what the budget could not keep, array by array. */
    public List<Warning> warnings() {
        return warnings;
    }

    /**
     * Decodes the file that was written and checks that it differs from the input just as reported, or if a bound was given that every value is within it.
     *
     * @throws IOException if it does not, as when the input changed meanwhile
     */
    public void verify(Dataset input, FevqFile written) throws IOException {
        for (int i = 0; i < arrays.size(); i++) {
            Item item = arrays.get(i);
            // Under a bound the SNR may leave out a fill value that was found unasked, and every value is checked
            // instead.
            if ((bound == null || !item.info.type().isNumeric())
                    && !decodesAsReported(
                            item, input.arrays().get(i), written.arrays().get(i))) {
                throw new IOException(
                        item.info + " did not decode as it was measured; did the input change meanwhile?");
            }
            long beyond = bound == null || !item.info.type().isNumeric()
                    ? -1
                    : ArrayComparison.firstBeyond(
                            input.arrays().get(i), written.arrays().get(i), bound);
            if (beyond >= 0) {
                throw new IOException("value " + beyond + " of " + item.info
                        + " is not within the bound; did the input change meanwhile?");
            }
        }
    }

    private boolean decodesAsReported(Item item, ArraySource original, ArraySource stored) throws IOException {
        if (!item.info.type().isNumeric()) {
            return original.hasSameBytes(stored);
        }
        Distortion found = Distortion.between(original, stored, settings.missing());
        double said = item.distortion.snrDb();
        return found.mismatches() == 0 && (found.snrDb() == said || Math.abs(found.snrDb() - said) < SAME_DECIBELS);
    }

    @Override
    public String toString() {
        return "Report[" + bytes + " bytes, " + distortion() + ", " + arrays.size() + " arrays]";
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

        @Override
        public String toString() {
            return info + ": " + method + ", " + bytes + " bytes, " + distortion;
        }
    }
}
