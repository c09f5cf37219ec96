package io.fevq.formats;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.folder.FolderReader;
import io.fevq.formats.folder.FolderWriter;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Gzip;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Workspace;
import io.fevq.formats.signal.IqFormat;
import io.fevq.formats.signal.SigmfArchive;
import io.fevq.formats.signal.SigmfFormat;
import io.fevq.formats.signal.WavFormat;
import io.fevq.formats.table.CsvFormat;
import io.fevq.formats.tensor.BinFormat;
import io.fevq.formats.tensor.NpyFormat;
import io.fevq.formats.tensor.NpzFormat;
import io.fevq.formats.tensor.RawFormat;
import io.fevq.formats.tensor.SafetensorsFormat;
import io.fevq.formats.tensor.VecsFormat;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.zip.GZIPOutputStream;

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
            new BinFormat(),
            new SigmfArchive(),
            new WavFormat(),
            new SigmfFormat(),
            new IqFormat(),
            new CsvFormat(),
            new RawFormat());

    private final Workspace workspace;
    private final Dataset dataset;
    private final Map<String, String> kept = new LinkedHashMap<>();

    private interface Opener {
        Dataset open(Workspace workspace, Map<String, String> kept) throws IOException;
    }

    private ArrayFile(Opener opener) throws IOException {
        workspace = new Workspace();
        try {
            dataset = opener.open(workspace, kept);
        } catch (IOException | RuntimeException fault) {
            workspace.close();
            throw fault;
        }
    }

    /** Opens a file, which may be gzipped, or a model's folder.
     *
     * @throws FormatException if its format is unknown or it breaks the format's rules
     */
    public static ArrayFile open(Path path) throws IOException {
        return open(path, TableOptions.DETECT);
    }

    /** Opens a file or a folder, with what cannot be detected about it if it is a table. The options' listener gets the warnings of any format. */
    public static ArrayFile open(Path path, TableOptions options) throws IOException {
        return new ArrayFile((workspace, kept) -> Files.isDirectory(path)
                ? tagged(FolderReader.read(path, workspace, options.text), FolderReader.FORMAT)
                : read(
                        new Format.Source(
                                path, Origin.extensionOf(path), workspace.open(path), workspace, options.text, kept),
                        Origin.isGzipped(path)));
    }

    /** Opens a stream, which is read to its end into a temporary file. The name's extension tells the format, or else the first bytes do. */
    public static ArrayFile open(InputStream in, String name, TableOptions options) throws IOException {
        Path path = Path.of(name);
        return new ArrayFile((workspace, kept) -> read(
                new Format.Source(
                        path,
                        Origin.extensionOf(path),
                        workspace.keep(name, in::transferTo),
                        workspace,
                        options.text,
                        kept),
                true));
    }

    private static Dataset read(Format.Source given, boolean mayBeGzipped) throws IOException {
        Input input = mayBeGzipped && Gzip.holds(given.input())
                ? Gzip.unpacked(given.input(), given.workspace())
                : given.input();
        String extension = given.extension().isEmpty() ? Origin.guess(input) : given.extension();
        String hint = List.of("xlsx", "xls", "ods").contains(extension)
                ? "; save the sheet as CSV"
                : "; if it is bare numbers, " + Remedy.RAW_LAYOUT;
        if (extension.equals("npz") && input.size() > 2 * given.input().size() + (1 << 20)) {
            throw input.fault("it is an archive within another; unpack the outer one first");
        }
        return tagged(
                formatOf(given.path(), extension, hint)
                        .read(new Format.Source(
                                given.path(), extension, input, given.workspace(), given.tableOptions(), given.kept())),
                extension);
    }

    /** Opens a file of bare little-endian numbers. One axis may be -1, to take its length from the file's size. */
    public static ArrayFile openRaw(Path path, DataType type, long... shape) throws IOException {
        return new ArrayFile((workspace, kept) -> {
            Input input = workspace.open(path);
            return tagged(
                    RawFormat.read(
                            Origin.isGzipped(path) && Gzip.holds(input) ? Gzip.unpacked(input, workspace) : input,
                            type,
                            shape),
                    Origin.extensionOf(path).equals("bin") ? "bin" : "raw");
        });
    }

    /** Opens a stream of bare little-endian numbers likewise. Faults give it the name. */
    public static ArrayFile openRaw(InputStream in, String name, DataType type, long... shape) throws IOException {
        return new ArrayFile((workspace, kept) ->
                tagged(RawFormat.read(workspace.keep(name, in::transferTo), type, shape), "raw"));
    }

    /** Returns the arrays, and as metadata what is needed to write the file again. */
    public Dataset dataset() {
        return dataset;
    }

    /**
     * Returns the columns of a table that are kept as they are written, each with the reason: {@code text}, {@code whole numbers}, {@code identifiers}, {@code times}, {@code coordinates}, {@code codes} or {@code as asked}. Those that are arrays are {@link ArraySource#isKey keys}. Other formats have none.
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
     * appears whole or not at all. What came from a folder becomes a folder again, unless the path ends in {@code .safetensors}, {@code .npz} or {@code .npy}.
     *
     * @throws FormatException if the format cannot hold the dataset
     * @throws FileAlreadyExistsException if the file exists and is not to be replaced
     */
    public static void write(Dataset dataset, Path path, boolean replace) throws IOException {
        if (isFolder(dataset) && !List.of("safetensors", "npz", "npy").contains(Origin.extensionOf(path))) {
            FolderWriter.write(dataset, path, replace);
            return;
        }
        String extension = Origin.extensionOf(path).isEmpty() ? extension(dataset) : Origin.extensionOf(path);
        Format format = formatOf(path, extension, "");
        List<OutputFile> companions = new ArrayList<>();
        try (Workspace workspace = new Workspace();
                OutputFile file = OutputFile.create(path, replace)) {
            OutputStream out = Origin.isGzipped(path) ? new GZIPOutputStream(file.stream(), 1 << 16) : file.stream();
            format.write(dataset, new Format.Target(path, extension, out, workspace, replace, companions));
            if (out instanceof GZIPOutputStream packed) {
                packed.finish();
            }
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

    /** Returns whether a dataset is a whole folder. */
    public static boolean isFolder(Dataset dataset) {
        return Origin.format(dataset).equals(FolderReader.FORMAT);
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
        return isFolder(dataset)
                ? "safetensors"
                : extensions().contains(recorded) ? recorded : data(dataset).size() == 1 ? "npy" : "npz";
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
        return asPart(new Dataset(arrays, metadata));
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
        return asPart(data.size() == 1 ? dataset : new Dataset(List.of(chosen), dataset.metadata()));
    }

    /** A part of a folder is just some tensors. */
    private static Dataset asPart(Dataset dataset) {
        return isFolder(dataset) ? tagged(new Dataset(data(dataset), Map.of()), "safetensors") : dataset;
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
