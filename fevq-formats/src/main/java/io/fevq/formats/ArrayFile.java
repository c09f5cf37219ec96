package io.fevq.formats;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Workspace;
import io.fevq.formats.signal.IqFormat;
import io.fevq.formats.signal.SigmfFormat;
import io.fevq.formats.signal.WavFormat;
import io.fevq.formats.table.CsvFormat;
import io.fevq.formats.tensor.NpyFormat;
import io.fevq.formats.tensor.NpzFormat;
import io.fevq.formats.tensor.RawFormat;
import io.fevq.formats.tensor.SafetensorsFormat;
import io.fevq.formats.tensor.VecsFormat;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/**
 * An open file of arrays in another program's format, which its extension tells. Arrays are read on demand, so memory
 * does not grow with the file; formats that cannot be read in place use a temporary file. Thread-safe, but interrupting a
 * thread while it reads closes the file.
 *
 * <pre>{@code
 * try (ArrayFile file = ArrayFile.open(Path.of("weights.safetensors"))) {
 *     Compressor.atBits(4).compress(file.dataset(), out);
 * }
 * }</pre>
 */
public final class ArrayFile implements Closeable {

    private static final List<Format> FORMATS = List.of(
            new NpyFormat(),
            new NpzFormat(),
            new SafetensorsFormat(),
            new VecsFormat(),
            new WavFormat(),
            new SigmfFormat(),
            new IqFormat(),
            new CsvFormat(),
            new RawFormat());

    private final Workspace workspace;
    private final Dataset dataset;
    private final Map<String, String> kept = new LinkedHashMap<>();

    private interface Opener {
        Dataset open(Format.Source source) throws IOException;
    }

    private ArrayFile(Path path, TableOptions options, Opener opener) throws IOException {
        workspace = new Workspace();
        try {
            dataset = opener.open(new Format.Source(
                    path, Origin.extensionOf(path), workspace.open(path), workspace, options.text, kept));
        } catch (IOException | RuntimeException fault) {
            workspace.close();
            throw fault;
        }
    }

    /**
     * Opens a file.
     *
     * @throws FormatException if its format is unknown or it breaks the format's rules
     */
    public static ArrayFile open(Path path) throws IOException {
        return open(path, TableOptions.DETECT);
    }

    /** Opens a file, with what cannot be detected about it if it is a table. */
    public static ArrayFile open(Path path, TableOptions options) throws IOException {
        return new ArrayFile(path, options, source -> {
            String hint =
                    switch (source.extension()) {
                        case "xlsx", "xls", "ods" -> "; save the sheet as CSV";
                        case "txt" -> "; if it is a table, name it .csv";
                        default -> "; if it is bare numbers, " + Remedy.RAW_LAYOUT;
                    };
            return tagged(formatOf(path, source.extension(), hint).read(source), source.extension());
        });
    }

    /** Opens a file of bare little-endian numbers. One axis may be -1, to take its length from the file's size. */
    public static ArrayFile openRaw(Path path, DataType type, long... shape) throws IOException {
        return new ArrayFile(
                path,
                TableOptions.DETECT,
                source -> tagged(
                        RawFormat.read(source.input(), type, shape),
                        source.extension().equals("bin") ? "bin" : "raw"));
    }

    /** Returns the arrays, and as metadata what is needed to write the file again. */
    public Dataset dataset() {
        return dataset;
    }

    /**
     * Returns the columns of a table that are kept as they are written, each with the reason: {@code text}, {@code whole numbers}, {@code identifiers}, {@code times}, {@code coordinates}, {@code codes} or {@code as asked}. Other formats have none.
     */
    public Map<String, String> keptColumns() {
        return Collections.unmodifiableMap(kept);
    }

    @Override
    public void close() throws IOException {
        workspace.close();
    }

    /**
     * Writes a dataset in the format of the path's extension, or without one in the format it came from. The file
     * appears whole or not at all.
     *
     * @throws FormatException if the format cannot hold the dataset
     * @throws FileAlreadyExistsException if the file exists and is not to be replaced
     */
    public static void write(Dataset dataset, Path path, boolean replace) throws IOException {
        String extension = Origin.extensionOf(path).isEmpty() ? extension(dataset) : Origin.extensionOf(path);
        Format format = formatOf(path, extension, "");
        List<OutputFile> companions = new ArrayList<>();
        try (Workspace workspace = new Workspace();
                OutputFile file = OutputFile.create(path, replace)) {
            format.write(dataset, new Format.Target(path, extension, file.stream(), workspace, replace, companions));
            file.flush();
            for (OutputFile companion : companions) {
                companion.flush();
            }
            for (OutputFile companion : companions) {
                companion.commit();
            }
            file.commit();
        } finally {
            for (OutputFile companion : companions) {
                companion.close();
            }
        }
    }

    /** Returns the known extensions, without their dots. */
    public static List<String> extensions() {
        List<String> extensions = new ArrayList<>();
        FORMATS.forEach(format -> extensions.addAll(format.extensions()));
        return extensions;
    }

    /** Returns the extension of the format a dataset came from, or else of the NumPy format that fits it. */
    public static String extension(Dataset dataset) {
        String recorded = Origin.format(dataset);
        return extensions().contains(recorded) ? recorded : data(dataset).size() == 1 ? "npy" : "npz";
    }

    /** Returns a dataset's arrays other than those that only carry a format's own bytes. */
    public static List<ArraySource> data(Dataset dataset) {
        return Carried.payload(dataset);
    }

    /**
     * Returns the rows from {@code from} up to {@code to} of every array, in a form that can still be written.
     *
     * @throws IndexOutOfBoundsException if an array does not have them
     */
    public static Dataset rows(Dataset dataset, long from, long to) {
        List<ArraySource> arrays = new ArrayList<>(dataset.arrays());
        arrays.replaceAll(array -> Carried.isCarried(array) ? array : array.rows(from, to));
        Map<String, String> metadata = new LinkedHashMap<>(dataset.metadata());
        metadata.put(
                Origin.FIRST_ROW, Long.toString(from + Origin.firstRow(dataset).orElse(0)));
        return new Dataset(arrays, metadata);
    }

    /**
     * Returns one array of a dataset, in a form that can still be written.
     *
     * @throws NoSuchElementException if there is none of that name
     */
    public static Dataset select(Dataset dataset, String name) {
        List<ArraySource> data = data(dataset);
        ArraySource chosen = data.stream()
                .filter(array -> array.info().name().equals(name))
                .findFirst()
                .orElseThrow(() -> new NoSuchElementException("there is no array named \"" + name + "\""));
        return data.size() == 1 ? dataset : new Dataset(List.of(chosen), dataset.metadata());
    }

    private static Dataset tagged(Dataset dataset, String extension) {
        Map<String, String> metadata = new LinkedHashMap<>(dataset.metadata());
        metadata.put(Origin.FORMAT, extension);
        return new Dataset(dataset.arrays(), metadata);
    }

    private static Format formatOf(Path path, String extension, String hint) throws FormatException {
        for (Format format : FORMATS) {
            if (format.extensions().contains(extension)) {
                return format;
            }
        }
        throw new FormatException(
                path.toString(), "unknown format; the known ones are ." + String.join(", .", extensions()) + hint);
    }

    @Override
    public String toString() {
        return "ArrayFile" + data(dataset).stream().map(ArraySource::info).toList();
    }
}
