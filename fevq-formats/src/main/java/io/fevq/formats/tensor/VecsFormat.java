package io.fevq.formats.tensor;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/** The TEXMEX files: each vector is its length as a little-endian int, then floats in .fvecs or unsigned bytes in .bvecs. */
public final class VecsFormat implements Format {
    private static final int MAX_WIDTH = 1 << 24;
    private static final int PIECE = 1 << 20;

    @Override
    public List<String> extensions() {
        return List.of("fvecs", "bvecs", "ivecs");
    }

    private static DataType typeOf(String extension) {
        return extension.equals("fvecs")
                ? DataType.FLOAT32
                : extension.equals("ivecs")
                        ? DataType.of(DataType.Kind.SIGNED, 32)
                        : DataType.of(DataType.Kind.UNSIGNED, 8);
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Input input = source.input();
        DataType type = typeOf(source.extension());
        int width = input.size() == 0
                ? 0
                : input.read(0, 4, "the first vector's length").getInt();
        if (input.size() > 0 && (width < 1 || width > MAX_WIDTH)) {
            throw input.fault(
                    0,
                    "not a ." + source.extension() + " file: its first vector claims " + width + " values, and 1 to "
                            + MAX_WIDTH + " are read");
        }
        int record = 4 + width * (type.bits() / 8);
        if (input.size() % record != 0) {
            throw input.fault(
                    input.size() / record * record,
                    "truncated, or its vectors differ in length: " + input.size() % record
                            + " bytes are left, and a vector of " + width + " values takes " + record);
        }
        ArraySource vectors = new Vectors(new ArrayInfo("", type, input.size() / record, width), input, record - 4);
        // These hold row numbers.
        return Dataset.of(source.extension().equals("ivecs") ? vectors.exact() : vectors);
    }

    private record Vectors(ArrayInfo info, Input input, int rowBytes) implements ArraySource {
        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(position, length, info.bytes());
            for (int done = 0; done < length; ) {
                long first = (position + done) / rowBytes;
                int skipped = (int) ((position + done) % rowBytes);
                int count = Math.min(length - done, skipped > 0 ? rowBytes - skipped : PIECE);
                if (skipped > 0) {
                    input.read(first * (rowBytes + 4) + 4 + skipped, into, offset + done, count);
                } else {
                    readFromStart(first, into, offset + done, count);
                }
                done += count;
            }
        }

        /** Reads so many bytes of values from the start of a vector on, and checks the lengths that it passes. */
        private void readFromStart(long first, byte[] into, int offset, int count) throws IOException {
            int rows = (count + rowBytes - 1) / rowBytes;
            ByteBuffer records = input.read(first * (rowBytes + 4), count + 4 * rows, "a vector");
            for (int row = 0; row < rows; row++) {
                int width = records.getInt();
                if (width != info.rowValues()) {
                    throw input.fault(
                            (first + row) * (rowBytes + 4),
                            "vector " + (first + row) + " has " + width + " values, and the first has "
                                    + info.rowValues());
                }
                records.get(into, offset + row * rowBytes, Math.min(rowBytes, count - row * rowBytes));
            }
        }
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        ArraySource array = target.only(dataset);
        ArrayInfo info = array.info();
        DataType type = typeOf(target.extension());
        boolean widens = type.equals(DataType.FLOAT32)
                && info.type().isNumeric()
                && info.type().bits() <= 16;
        if (!info.type().equals(type) && !widens || info.shape().length != 2 || info.rowValues() > MAX_WIDTH) {
            throw target.fault("a ." + target.extension() + " file holds rows of " + type + ", not " + info);
        }
        int width = (int) info.rowValues();
        int rowBytes = width * (type.bits() / 8);
        byte[] prefix =
                ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt(width).array();
        for (long from = 0, step = 1L + PIECE / Math.max(1, width); width > 0 && from < info.rows(); from += step) {
            ArraySource part = array.rows(from, Math.min(info.rows(), from + step));
            byte[] bytes = new byte[(int) part.info().rows() * rowBytes];
            if (widens) {
                ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asFloatBuffer().put(part.toFloats());
            } else {
                part.read(0, bytes, 0, bytes.length);
            }
            for (int at = 0; at < bytes.length; at += rowBytes) {
                target.out().write(prefix);
                target.out().write(bytes, at, rowBytes);
            }
        }
    }
}
