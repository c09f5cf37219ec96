package io.fevq.codec;

import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.PagedInput;
import io.fevq.codec.file.PagedOutput;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Storage;
import io.fevq.codec.stream.ArrayReader;
import io.fevq.codec.stream.ReadOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;

/**
 * An open .fevq file. Opening reads only the header; rows are read, checked and decoded on demand. Thread-safe, with
 * the caveat of every {@link FileChannel}: interrupting a thread while it reads closes the file.
 *
 * <pre>{@code
 * try (FevqFile file = FevqFile.open(path)) {
 *     float[] rows = file.array().rows(10, 20).toFloats();
 * }
 * }</pre>
 */
public final class FevqFile implements Closeable {
    private final Closeable resource;
    private final Header header;
    private final PagedInput body;
    private final ReadOptions reading;
    private final List<StoredArray> arrays;

    private FevqFile(Closeable resource, Header header, PagedInput body, ReadOptions reading) {
        this.resource = resource;
        this.header = header;
        this.body = body;
        this.reading = reading;
        List<StoredArray> list = new ArrayList<>();
        List<Entry> entries = header.entries();
        long[] starts = new long[entries.size()];
        for (int i = 1; i < starts.length; i++) {
            starts[i] = starts[i - 1] + entries.get(i - 1).bytes();
        }
        for (Entry entry : entries) {
            int original = entry.storage() == Storage.COPY ? entry.blockBytes() : list.size();
            list.add(new StoredArray(
                    entry,
                    new ArrayReader(
                            header.version(), entry.as(entries.get(original)), body, starts[original], reading)));
        }
        arrays = List.copyOf(list);
    }

    /**
     * Opens a file.
     *
     * @throws BadFileException if it is foreign, too new, cut short, or its header is damaged
     */
    public static FevqFile open(Path path) throws IOException {
        return open(path, ReadOptions.standard());
    }

    /**
     * Opens a damaged or cut file, to read what is sound. Lost values become NaN, or zero in an integer array, and the
     * listener is told which rows hold them as they are read.
     *
     * @throws BadFileException if the header itself is lost
     */
    public static FevqFile salvage(Path path, LossListener listener) throws IOException {
        return open(path, ReadOptions.standard().withListener(Objects.requireNonNull(listener)::lost));
    }

    private static FevqFile open(Path path, ReadOptions reading) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new FileSystemException(path.toString(), null, "it is a folder or a pipe, not a file");
        }
        FileChannel channel = FileChannel.open(path);
        try {
            return open(Region.of(channel), channel, reading);
        } catch (IOException | RuntimeException fault) {
            channel.close();
            throw fault;
        }
    }

    /**
     * Opens a file held in memory, without copying it. It need not be closed.
     *
     * @throws BadFileException if it is foreign, too new, cut short, or its header is damaged
     */
    public static FevqFile open(byte[] bytes) throws IOException {
        return open(Region.of(bytes), () -> {}, ReadOptions.standard());
    }

    private static FevqFile open(Region file, Closeable resource, ReadOptions reading) throws IOException {
        Header header = Header.read(file);
        if (reading.listener() == null) {
            header.checkLength(file);
        }
        return new FevqFile(resource, header, new PagedInput(file, header), reading);
    }

    /**
     * Writes one file with the arrays of several, copied as they are stored, so that each array can have a goal of its own. The stream is not closed.
     *
     * @throws IllegalArgumentException if two arrays have one name
     */
    public static void join(List<FevqFile> files, Map<String, String> metadata, OutputStream out) throws IOException {
        List<ArraySource> arrays = new ArrayList<>();
        List<Entry> entries = new ArrayList<>();
        for (FevqFile file : files) {
            file.header.entries().forEach(entry -> entries.add(entry.after(arrays.size())));
            arrays.addAll(file.arrays);
        }
        int pageShift =
                files.stream().mapToInt(file -> file.header.pageShift()).max().orElse(Header.MIN_PAGE_SHIFT);
        Header.of(Header.text(new Dataset(arrays, metadata)), metadata, entries, pageShift)
                .writeTo(out);
        PagedOutput body = new PagedOutput(out, pageShift);
        for (FevqFile file : files) {
            file.body.transferTo(body);
        }
        body.finish();
    }

    /** Returns a view of this file that decodes on at most this many threads; the default is one for each processor. */
    public FevqFile withThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("at least one thread is needed");
        }
        return new FevqFile(resource, header, body, reading.withThreads(threads));
    }

    /** Returns a view of this file that can decode the arrays written with a model. Reading them with none, or another, is refused. */
    public FevqFile withModel(VectorModel model) {
        return new FevqFile(resource, header, body, reading.withModel(model.scheme));
    }

    /** Returns the arrays, in the order they were written. */
    public List<StoredArray> arrays() {
        return arrays;
    }

    /**
     * Returns the only array.
     *
     * @throws NoSuchElementException if the file does not hold exactly one
     */
    public StoredArray array() {
        if (arrays.size() != 1) {
            throw new NoSuchElementException("the file holds " + arrays.size() + " arrays, so name one");
        }
        return arrays.get(0);
    }

    /**
     * Returns the array of the given name.
     *
     * @throws NoSuchElementException if there is none
     */
    public StoredArray array(String name) {
        for (StoredArray array : arrays) {
            if (array.info().name().equals(name)) {
                return array;
            }
        }
        throw new NoSuchElementException("there is no array named \"" + name + "\"");
    }

    /** Returns the arrays and the metadata, decoded as they are read. */
    public Dataset dataset() {
        return new Dataset(List.<ArraySource>copyOf(arrays), header.metadata());
    }

    /** Returns the version of the format that the file is in. */
    public int version() {
        return header.version().number();
    }

    /** Returns the size of the whole file. */
    public long bytes() {
        return header.fileBytes();
    }

    /** Returns the size of the header, with its names and metadata. */
    public long headerBytes() {
        return header.bytes();
    }

    /** Closes the file and all its views. */
    @Override
    public void close() throws IOException {
        resource.close();
    }

    /** Learns which rows a salvaging read could not recover. It may be called from any thread, and for a row twice. */
    @FunctionalInterface
    public interface LossListener {
        /** Reports that values are lost in the rows from {@code from} up to, and not including, {@code to}. */
        void lost(ArrayInfo array, long from, long to);
    }

    @Override
    public String toString() {
        return "FevqFile[version " + version() + ", " + bytes() + " bytes, " + arrays.size() + " arrays]";
    }
}
