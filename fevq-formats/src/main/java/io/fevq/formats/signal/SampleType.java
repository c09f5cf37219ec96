package io.fevq.formats.signal;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Packing;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * A radio recording's samples, as SigMF names them. Complex floats are complex elements, and complex integers get a last axis of two. Unsigned integers are shifted to signed ones, so that their offset does not count as signal.
 */
record SampleType(boolean complex, DataType value, Packing packing) {
    private static final Pattern NAME = Pattern.compile("([rc])(?:([iu])(8|16|32)|(f)(32|64))(_le|_be)?");

    static Optional<SampleType> named(String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            return Optional.empty();
        }
        boolean isFloat = parts.group(4) != null;
        DataType value = DataType.of(
                isFloat ? DataType.Kind.FLOAT : DataType.Kind.SIGNED, Integer.parseInt(parts.group(isFloat ? 5 : 3)));
        return Optional.of(new SampleType(
                parts.group(1).equals("c"),
                value,
                new Packing(value.bits() / 8, "_be".equals(parts.group(6)), "u".equals(parts.group(2)), 0)));
    }

    /** The whole samples of a file, and the bytes of a cut last one as a carried array. */
    List<ArraySource> read(Input input, long channels) throws FormatException {
        long frame = channels * packing.size() * (complex ? 2 : 1);
        long[] shape = LongStream.concat(
                        LongStream.of(input.size() / frame),
                        LongStream.of(channels, complex && value.isInteger() ? 2 : 1)
                                .filter(length -> length > 1))
                .toArray();
        ArrayInfo info = FileArray.describe(
                input,
                "",
                complex && !value.isInteger() ? DataType.of(DataType.Kind.COMPLEX, 2 * value.bits()) : value,
                shape);
        List<ArraySource> arrays = new ArrayList<>(List.of(new FileArray(info, input, 0, packing)));
        if (info.bytes() < input.size()) {
            arrays.add(Carried.of(Carried.TAIL, input.slice(input.name(), info.bytes(), input.size() - info.bytes())));
        }
        return arrays;
    }

    void write(Dataset dataset, Format.Target target, OutputStream out) throws IOException {
        ArraySource array = target.only(dataset);
        ArrayInfo info = array.info();
        boolean unsigned = packing.offset() && info.type().equals(DataType.of(DataType.Kind.UNSIGNED, value.bits()));
        if (!info.type().valueType().equals(value) && !unsigned || complex && info.values() % 2 != 0) {
            throw target.fault("its samples are " + (complex ? "pairs of " : "") + value + ", not " + info);
        }
        (unsigned ? Packing.of(value, packing.bigEndian()) : packing).transfer(array, out);
        if (Origin.firstRow(dataset).isEmpty()) {
            Carried.transfer(dataset, Carried.TAIL, out);
        }
    }
}
