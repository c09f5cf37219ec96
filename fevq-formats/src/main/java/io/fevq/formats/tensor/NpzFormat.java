package io.fevq.formats.tensor;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Workspace;
import io.fevq.shaping.Source;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** NumPy's zip archive of .npy files. Only its float and complex members may be quantised. */
public final class NpzFormat implements Format {
    /** DEFLATE cannot expand more than 1,032-fold, so an archive that does has members that overlap. */
    private static final int MAX_EXPANSION = 1040;

    private static final int MAX_MEMBERS = 1 << 18;
    private static final DataType OTHER_FILE = DataType.opaque("file", 8);
    private static final Pattern OTHER_METHOD = Pattern.compile("bad compression method: (\\d+)");
    private static final Map<String, String> METHODS =
            Map.of("9", "Deflate64", "12", "bzip2", "14", "LZMA", "93", "Zstandard", "95", "XZ");
    private static final String SUFFIX = ".npy";
    private static final String DEFLATED = "deflated;";

    /** Fixed, so that the same arrays give the same archive. */
    private static final LocalDateTime TIME = LocalDateTime.of(1980, 1, 2, 0, 0);

    @Override
    public List<String> extensions() {
        return List.of("npz");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Input archive = source.input();
        Path path = source.workspace().holds(archive) ? source.workspace().asFile(archive) : source.path();
        List<ArraySource> arrays = new ArrayList<>();
        try (ZipFile zip = new ZipFile(path.toFile())) {
            Set<String> names = new HashSet<>();
            long room = MAX_EXPANSION * archive.size();
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!names.add(entry.getName().replaceFirst("\\.npy$", ""))) {
                    throw archive.fault(
                            "it has two members named \"" + entry.getName() + "\", and only one could be kept");
                }
                room -= entry.getSize();
                if (entry.getSize() < 0 || room < 0 || zip.size() > MAX_MEMBERS) {
                    throw archive.fault(
                            "it claims more than " + MAX_MEMBERS + " members or " + MAX_EXPANSION + " times its size");
                }
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String place = archive.name() + ", member " + entry.getName();
                Input member = source.workspace().keep(place, out -> extract(zip, entry, place, out));
                arrays.add(array(member, entry, source.workspace()));
            }
            return new Dataset(arrays, Map.of());
        } catch (ZipException | EOFException | IllegalArgumentException invalid) {
            Matcher method = OTHER_METHOD.matcher(String.valueOf(invalid.getMessage()));
            if (method.find()) {
                throw archive.fault("its members are packed with "
                        + METHODS.getOrDefault(method.group(1), "the zip method " + method.group(1))
                        + ", which is not read; save it with numpy.savez or numpy.savez_compressed");
            }
            throw archive.fault(
                    "not a sound .npz archive: " + Objects.requireNonNullElse(invalid.getMessage(), "it ends early"));
        }
    }

    private static void extract(ZipFile zip, ZipEntry entry, String place, OutputStream out) throws IOException {
        CRC32 crc = new CRC32();
        byte[] buffer = new byte[(int) Math.min(1 << 16, entry.getSize() + 1)];
        long size = 0;
        try (InputStream in = zip.getInputStream(entry)) {
            for (int count = in.read(buffer); count > 0 && size <= entry.getSize(); count = in.read(buffer)) {
                crc.update(buffer, 0, count);
                out.write(buffer, 0, count);
                size += count;
            }
        }
        if (size != entry.getSize() || crc.getValue() != entry.getCrc()) {
            throw new FormatException(place, "damaged: its size or checksum is wrong");
        }
    }

    private static ArraySource array(Input member, ZipEntry entry, Workspace workspace) throws IOException {
        String name = entry.getName();
        String note = entry.getMethod() == ZipEntry.DEFLATED ? DEFLATED : "";
        if (!name.endsWith(SUFFIX) || !member.startsWith(NpyHeader.MAGIC)) {
            return FileArray.of(new ArrayInfo(name, OTHER_FILE, member.size()).withNote(note), member, 0, false);
        }
        String key = name.substring(0, name.length() - SUFFIX.length());
        ArraySource array = NpyFormat.array(member, NpyHeader.read(member), key, note, workspace);
        return array.info().type().isInteger() ? array.exact() : array;
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(target.out())) {
            for (ArraySource array : Carried.payload(dataset)) {
                ArrayInfo info = array.info();
                boolean other = info.type().equals(OTHER_FILE);
                Workspace.Filler content = out -> {
                    if (other) {
                        array.transferTo(0, info.bytes(), out);
                    } else {
                        NpyFormat.write(array, out, target);
                    }
                };
                ZipEntry entry =
                        new ZipEntry(other ? info.name() : (info.name().isEmpty() ? "arr_0" : info.name()) + SUFFIX);
                entry.setTimeLocal(TIME);
                if (info.note().contains(DEFLATED)) {
                    zip.putNextEntry(entry);
                    content.fill(zip);
                } else {
                    writeStored(zip, entry, content, target);
                }
                zip.closeEntry();
            }
        } catch (ZipException | IllegalArgumentException invalid) {
            throw target.fault("a zip archive cannot hold these names: " + invalid.getMessage());
        }
    }

    /** A stored member's checksum comes before its bytes, so they go through a temporary file. */
    private static void writeStored(ZipOutputStream zip, ZipEntry entry, Workspace.Filler content, Target target)
            throws IOException {
        try (Workspace workspace = new Workspace()) {
            CRC32 crc = new CRC32();
            Input bytes =
                    workspace.keep(target.path().toString(), out -> content.fill(new CheckedOutputStream(out, crc)));
            entry.setMethod(ZipEntry.STORED);
            entry.setSize(bytes.size());
            entry.setCrc(crc.getValue());
            zip.putNextEntry(entry);
            bytes.stream(0).transferTo(zip);
        }
    }
}
