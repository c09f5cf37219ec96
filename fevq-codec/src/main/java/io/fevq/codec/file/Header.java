package io.fevq.codec.file;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.ArraySource;
import io.fevq.codec.BadFileException;
import io.fevq.codec.Dataset;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.bits.Varints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;

/** The start of a file: a fixed prefix, then the directory of arrays. Each has a checksum of its own. */
public final class Header {

    public static final int MAX_ARRAYS = 1 << 18;
    public static final int MAX_TEXT_BYTES = 1 << 25;
    public static final int MIN_PAGE_SHIFT = 15;
    public static final int MAX_PAGE_SHIFT = 60;
    public static final int CHECKSUM_BYTES = 4;

    private static final byte[] MAGIC = {'F', 'E', 'V', 'Q'};
    private static final int PREFIX_BYTES = 14;
    private static final int MAX_DIRECTORY_BYTES = 1 << 26;

    private final FormatVersion version;
    private final List<Entry> entries;
    private final Map<String, String> metadata;
    private final int pageShift;
    private final byte[] directory;
    private final long bodyBytes;

    private Header(
            FormatVersion version, List<Entry> entries, Map<String, String> metadata, int pageShift, byte[] directory) {
        this.version = version;
        this.entries = entries;
        this.metadata = metadata;
        this.pageShift = pageShift;
        this.directory = directory;
        long sum = 0;
        for (Entry entry : entries) {
            sum += entry.bytes();
            MalformedException.require(sum <= 1L << 58, "its arrays are too large");
        }
        bodyBytes = sum;
    }

    /** The deflated names, notes and metadata of a dataset. */
    public static byte[] text(Dataset dataset) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Varints.write(out, dataset.metadata().size());
        dataset.metadata().forEach((key, value) -> {
            Varints.writeString(out, key);
            Varints.writeString(out, value);
        });
        for (ArraySource array : dataset.arrays()) {
            Entry.writeText(array.info(), out);
        }
        if (dataset.arrays().size() > MAX_ARRAYS
                || dataset.metadata().size() > MAX_ARRAYS
                || out.size() > MAX_TEXT_BYTES) {
            throw new IllegalArgumentException("a file holds at most " + MAX_ARRAYS
                    + " arrays, as many metadata entries, and 32 MiB of names and metadata");
        }
        return Deflate.compress(out.toByteArray());
    }

    /** The bytes of a header other than its text and its entries, and of the last page's checksum. */
    public static int fixedBytes(int textBytes, int arrays) {
        return PREFIX_BYTES + Varints.length(textBytes) + Varints.length(arrays) + 2 * CHECKSUM_BYTES;
    }

    public static Header of(byte[] text, Map<String, String> metadata, List<Entry> entries, int pageShift) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Varints.write(out, text.length);
        out.writeBytes(text);
        Varints.write(out, entries.size());
        entries.forEach(entry -> entry.write(out));
        return new Header(FormatVersion.CURRENT, entries, metadata, pageShift, out.toByteArray());
    }

    public FormatVersion version() {
        return version;
    }

    public List<Entry> entries() {
        return entries;
    }

    public Map<String, String> metadata() {
        return metadata;
    }

    /** The body has a checksum after every two to this power bytes. */
    public int pageShift() {
        return pageShift;
    }

    public long bytes() {
        return (long) PREFIX_BYTES + directory.length + CHECKSUM_BYTES;
    }

    long bodyBytes() {
        return bodyBytes;
    }

    public long fileBytes() {
        return bytes() + bodyBytes + CHECKSUM_BYTES * (bodyBytes + (1L << pageShift) - 1 >> pageShift);
    }

    public void writeTo(OutputStream out) throws IOException {
        ByteBuffer header = ByteBuffer.allocate((int) bytes()).order(LITTLE_ENDIAN);
        header.put(MAGIC).put((byte) version.number()).put((byte) pageShift).putInt(directory.length);
        header.putInt(checksum(header.array(), header.position()));
        header.put(directory).putInt(checksum(directory, directory.length));
        out.write(header.array());
    }

    public static Header read(Region file) throws IOException {
        Prefix prefix = prefixOf(file);
        int pageShift = prefix.pageShift;
        int length = prefix.directoryBytes;
        if (length < 0 || length > MAX_DIRECTORY_BYTES || pageShift < MIN_PAGE_SHIFT || pageShift > MAX_PAGE_SHIFT) {
            throw corrupt(5, "its sizes are out of range");
        }
        requireBytes(file, PREFIX_BYTES + length + CHECKSUM_BYTES);
        byte[] directory = file.read(PREFIX_BYTES, length);
        if (checksum(directory, length)
                != ByteBuffer.wrap(file.read(PREFIX_BYTES + length, 4))
                        .order(LITTLE_ENDIAN)
                        .getInt()) {
            throw corrupt(PREFIX_BYTES, "its checksum is wrong");
        }
        try {
            return parse(prefix.version, directory, pageShift);
        } catch (MalformedException fault) {
            throw corrupt(PREFIX_BYTES, String.valueOf(fault.getMessage()));
        }
    }

    /** Refuses a file that is shorter or longer than this header says. */
    public void checkLength(Region file) throws BadFileException {
        requireBytes(file, fileBytes());
        if (file.size() > fileBytes()) {
            throw new BadFileException(
                    BadFileException.Reason.CORRUPT,
                    fileBytes(),
                    "damaged: it should end at byte " + fileBytes() + " but has " + file.size());
        }
    }

    private record Prefix(FormatVersion version, int pageShift, int directoryBytes) {}

    private static Prefix prefixOf(Region file) throws IOException {
        byte[] prefix = file.read(0, (int) Math.min(PREFIX_BYTES, file.size()));
        int compared = Math.min(prefix.length, MAGIC.length);
        if (compared == 0 || !Arrays.equals(prefix, 0, compared, MAGIC, 0, compared)) {
            throw new BadFileException(
                    BadFileException.Reason.FOREIGN, 0, "not a .fevq file: it does not start with FEVQ");
        }
        requireBytes(file, PREFIX_BYTES);
        ByteBuffer fields = ByteBuffer.wrap(prefix).order(LITTLE_ENDIAN);
        boolean sound = fields.getInt(10) == checksum(prefix, 10);
        int version = prefix[4] & 0xFF;
        if (version > FormatVersion.CURRENT.number()) {
            throw new BadFileException(
                    sound ? BadFileException.Reason.TOO_NEW : BadFileException.Reason.CORRUPT,
                    4,
                    (sound ? "" : "damaged at byte 4, or ") + FormatVersion.tooNew(version));
        }
        if (!sound || version == 0) {
            throw corrupt(0, "its checksum is wrong");
        }
        return new Prefix(FormatVersion.of(version).orElseThrow(), fields.get(5), fields.getInt(6));
    }

    private static Header parse(FormatVersion version, byte[] directory, int pageShift) {
        ByteBuffer in = ByteBuffer.wrap(directory);
        byte[] deflated = new byte[(int) Varints.read(in, directory.length, "the text's size")];
        MalformedException.require(deflated.length <= in.remaining(), "its text runs past its end");
        in.get(deflated);
        ByteBuffer text = ByteBuffer.wrap(Deflate.expand(deflated, MAX_TEXT_BYTES));
        Map<String, String> metadata = new LinkedHashMap<>();
        for (long i = Varints.read(text, MAX_ARRAYS, "the metadata count"); i > 0; i--) {
            metadata.put(Varints.readString(text), Varints.readString(text));
        }
        List<Entry> entries = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (long i = Varints.read(in, MAX_ARRAYS, "the array count"); i > 0; i--) {
            Entry entry = Entry.read(in, text, version);
            MalformedException.require(names.add(entry.info().name()), "two arrays have one name");
            entries.add(entry);
        }
        for (Entry entry : entries) {
            MalformedException.require(
                    entry.storage() != Storage.COPY
                            || entry.blockBytes() < entries.size() && entry.canCopy(entries.get(entry.blockBytes())),
                    "a copy has no original");
        }
        MalformedException.require(!in.hasRemaining() && !text.hasRemaining(), "it has bytes left over");
        return new Header(version, entries, metadata, pageShift, directory);
    }

    private static void requireBytes(Region file, long needed) throws BadFileException {
        if (file.size() < needed) {
            throw new BadFileException(
                    BadFileException.Reason.TRUNCATED,
                    file.size(),
                    "truncated: it ends at byte " + file.size() + " of at least " + needed);
        }
    }

    private static BadFileException corrupt(long offset, String fault) {
        return new BadFileException(
                BadFileException.Reason.CORRUPT, offset, "damaged header at byte " + offset + ": " + fault);
    }

    /** The CRC-32C of the first bytes of an array. */
    public static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
