package io.fevq.formats.tensor;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Packing;
import io.fevq.formats.io.WidenedArray;
import io.fevq.formats.io.Workspace;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** NumPy's file of one array. Byte order and Fortran order are undone on reading, noted, and redone on writing. */
public final class NpyFormat implements Format {
    /** A whole .npy file whose elements have no fixed size or layout that fevq follows. */
    static final DataType WHOLE_FILE = DataType.opaque("npy-file", 8);

    private static final String BIG_ENDIAN = "big-endian;";
    private static final String FORTRAN = "fortran;";

    @Override
    public List<String> extensions() {
        return List.of("npy");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        NpyHeader header = NpyHeader.read(source.input());
        Optional<String> other = header.otherContent();
        if (other.isPresent()) {
            throw source.input().fault("it holds " + other.get() + ", not numbers");
        }
        return Dataset.of(array(source.input(), header, "", "", source.workspace()));
    }

    /** The array after a header, its note starting as given. */
    static ArraySource array(Input input, NpyHeader header, String name, String note, Workspace workspace)
            throws IOException {
        Optional<DataType> type = header.type();
        if (type.isEmpty()) {
            return FileArray.of(new ArrayInfo(name, WHOLE_FILE, input.size()).withNote(note), input, 0, false);
        }
        boolean bigEndian = header.descr().startsWith(">");
        ArrayInfo info = FileArray.describe(input, name, type.get(), header.shape())
                .withNote(note + (bigEndian ? BIG_ENDIAN : "") + (header.fortran() ? FORTRAN : ""));
        input.require(header.size(), info.bytes(), info.toString());
        if (header.size() + info.bytes() < input.size()) {
            throw input.fault(
                    header.size() + info.bytes(),
                    "more bytes follow the array, perhaps further arrays saved to one file; they would be lost");
        }
        Input data = input.slice(input.name(), header.size(), info.bytes());
        if (header.fortran()) {
            data = AxisReversal.of(
                    data, AxisReversal.reversed(info.shape()), info.type().bits() / 8, workspace);
        }
        return FileArray.of(info, data, 0, bigEndian);
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        write(target.only(dataset), target.out(), target);
    }

    static void write(ArraySource given, OutputStream out, Target target) throws IOException {
        ArraySource array = WidenedArray.of(given, false);
        ArrayInfo info = array.info();
        if (info.type().equals(WHOLE_FILE)) {
            array.transferTo(0, info.bytes(), out);
            return;
        }
        boolean bigEndian = info.note().contains(BIG_ENDIAN);
        boolean fortran = info.note().contains(FORTRAN);
        String descr = NpyHeader.descrOf(info.type(), bigEndian)
                .orElseThrow(() -> target.fault("NumPy has no type for " + info));
        out.write(NpyHeader.bytes(descr, fortran, info.shape()));
        if (!fortran) {
            Packing.of(info.type(), bigEndian).transfer(array, out);
            return;
        }
        try (Workspace workspace = new Workspace()) {
            Input plain = workspace.keep(
                    target.path().toString(),
                    copy -> Packing.of(info.type(), bigEndian).transfer(array, copy));
            AxisReversal.of(plain, info.shape(), info.type().bits() / 8, workspace).stream(0)
                    .transferTo(out);
        }
    }
}
