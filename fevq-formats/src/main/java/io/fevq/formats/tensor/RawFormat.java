package io.fevq.formats.tensor;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.Remedy;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Bare little-endian numbers, whose type and shape the user gives. */
public final class RawFormat implements Format {
    @Override
    public List<String> extensions() {
        return List.of("raw", "bin");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        throw source.input().fault("a raw file does not say what it holds; " + Remedy.RAW_LAYOUT);
    }

    public static Dataset read(Input input, DataType type, long[] shape) throws IOException {
        long[] known = Arrays.stream(shape).filter(length -> length != -1).toArray();
        long unit = FileArray.describe(input, "", type, known).bytes();
        if (known.length < shape.length - 1) {
            throw input.fault("only one axis of the shape may be -1");
        }
        long[] full = Arrays.stream(shape)
                .map(length -> length == -1 ? input.size() / Math.max(1, unit) : length)
                .toArray();
        ArrayInfo info = FileArray.describe(input, "", type, full);
        if (info.bytes() != input.size()) {
            throw input.fault("it has " + input.size() + " bytes, but " + type + Arrays.toString(shape) + " takes "
                    + (known.length < shape.length ? "a multiple of " : "") + unit);
        }
        return Dataset.of(FileArray.of(info, input, 0, false));
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        ArraySource array = target.only(dataset);
        array.transferTo(0, array.info().bytes(), target.out());
    }
}
