package io.fevq.formats.io;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Bytes that a format needs in order to give its file back, such as a WAV file's other chunks. They travel as exact
 * arrays of a type of their own, and are left behind when the dataset is written in another format.
 */
public final class Carried {
    /** The bytes after the last whole sample. */
    public static final String TAIL = "partial-sample";

    private static final DataType TYPE = DataType.opaque("carried", 8);

    private Carried() {}

    public static ArraySource of(String name, Input bytes) throws FormatException {
        return FileArray.of(new ArrayInfo(name, TYPE, bytes.size()), bytes, 0, false);
    }

    public static boolean isCarried(ArraySource array) {
        return array.info().type().equals(TYPE);
    }

    public static Optional<ArraySource> find(Dataset dataset, String name) {
        return dataset.arrays().stream()
                .filter(array -> isCarried(array) && array.info().name().equals(name))
                .findFirst();
    }

    /** Writes carried bytes, if there are any of that name. */
    public static void transfer(Dataset dataset, String name, OutputStream out) throws IOException {
        Optional<ArraySource> found = find(dataset, name);
        if (found.isPresent()) {
            found.get().transferTo(0, found.get().info().bytes(), out);
        }
    }

    /** Carried bytes, if there are any of that name and no more than a reader would have let in. */
    public static Optional<byte[]> bytes(Dataset dataset, String name, int limit) throws IOException {
        if (find(dataset, name).filter(array -> array.info().bytes() <= limit).isEmpty()) {
            return Optional.empty();
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        transfer(dataset, name, out);
        return Optional.of(out.toByteArray());
    }

    /** The arrays that are data. */
    public static List<ArraySource> payload(Dataset dataset) {
        List<ArraySource> arrays = new ArrayList<>(dataset.arrays());
        arrays.removeIf(Carried::isCarried);
        return arrays;
    }
}
