package io.fevq.formats.tensor;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.WidenedArray;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;

/** The files of the Big ANN benchmarks: the number of vectors and their width, then the values. Those of {@code .ibin} are row numbers, and stay exact. */
public final class BinFormat implements Format {
    private static final int HEADER_BYTES = 8;

    /** A file of true neighbors may have their distances after them. */
    private static final String DISTANCES = "distances";

    @Override
    public List<String> extensions() {
        return List.of("fbin", "f16bin", "u8bin", "i8bin", "ibin");
    }

    private static DataType typeOf(String extension) {
        return switch (extension) {
            case "fbin" -> DataType.FLOAT32;
            case "f16bin" -> DataType.FLOAT16;
            case "u8bin" -> DataType.of(DataType.Kind.UNSIGNED, 8);
            default -> DataType.of(DataType.Kind.SIGNED, extension.equals("ibin") ? 32 : 8);
        };
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Input input = source.input();
        ByteBuffer header = input.read(0, HEADER_BYTES, "the header");
        ArrayInfo info = FileArray.describe(
                input,
                "",
                typeOf(source.extension()),
                Integer.toUnsignedLong(header.getInt()),
                Integer.toUnsignedLong(header.getInt()));
        ArraySource vectors = FileArray.of(info, input, HEADER_BYTES, false);
        long end = HEADER_BYTES + info.bytes();
        boolean numbers = source.extension().equals("ibin");
        if (numbers && end < input.size() && end + info.bytes() == input.size()) {
            return Dataset.of(vectors.exact(), Carried.of(DISTANCES, input.slice(input.name(), end, info.bytes())));
        }
        if (end < input.size()) {
            throw input.fault(end, "more bytes follow the " + info + " that its header describes");
        }
        return Dataset.of(numbers ? vectors.exact() : vectors);
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        ArraySource array = WidenedArray.of(target.only(dataset), false);
        ArrayInfo info = array.info();
        DataType type = typeOf(target.extension());
        if (!info.type().equals(type)
                || info.shape().length != 2
                || Math.max(info.rows(), info.shape()[1]) >> Integer.SIZE > 0) {
            throw target.fault("a ." + target.extension() + " file holds rows of " + type + ", not " + info);
        }
        target.out()
                .write(ByteBuffer.allocate(HEADER_BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt((int) info.rows())
                        .putInt((int) info.shape()[1])
                        .array());
        array.transferTo(0, info.bytes(), target.out());
        Optional<ArraySource> distances = Carried.find(dataset, DISTANCES);
        if (distances.isPresent()) {
            long start = Origin.firstRow(dataset).orElse(0) * info.shape()[1] * Float.BYTES;
            if (start < 0 || start + info.bytes() > distances.get().info().bytes()) {
                throw target.fault("the stored distances do not match " + info);
            }
            distances.get().transferTo(start, info.bytes(), target.out());
        }
    }
}
