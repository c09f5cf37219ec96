package io.fevq.formats.signal;

import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.shaping.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** A SigMF archive: a tar file with one recording. Nothing in it is unpacked, so it cannot expand. */
public final class SigmfArchive implements Format {
    private static final int MAX_MEMBERS = 1024;

    @Override
    public List<String> extensions() {
        return List.of("sigmf");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Map<String, Input> members = members(source.input());
        String meta = members.keySet().stream()
                .filter(name -> name.endsWith("." + SigmfFormat.META))
                .findFirst()
                .orElse("");
        Input text = members.remove(meta);
        Input data = members.remove(meta.replaceFirst("meta$", "data"));
        if (text == null || data == null) {
            throw source.input()
                    .fault("it holds no ." + SigmfFormat.META + " file with a ." + SigmfFormat.DATA
                            + " file beside it");
        }
        if (!members.isEmpty()) {
            throw source.input()
                    .fault(
                            "it holds " + members.keySet().iterator().next()
                                    + " beside one recording, which would be lost; unpack it and take the recordings one by one");
        }
        return SigmfFormat.read(source, data, text, SigmfFormat.metaOf(text));
    }

    private static Map<String, Input> members(Input archive) throws IOException {
        Map<String, Input> members = new LinkedHashMap<>();
        TarArchiveInputStream tar = new TarArchiveInputStream(archive.stream(0), "UTF-8");
        try {
            int count = 0;
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (++count > MAX_MEMBERS
                        || entry.isSparse()
                        || entry.isLink()
                        || entry.isSymbolicLink()
                        || !entry.isCheckSumOK()) {
                    throw archive.fault(
                            tar.getBytesRead(),
                            "it is damaged, or has a link, a sparse file or over " + MAX_MEMBERS + " members");
                }
                archive.require(tar.getBytesRead(), entry.getSize(), "the member " + entry.getName());
                // macOS adds a file of attributes beside each one.
                if (!entry.isDirectory() && !entry.getName().matches("(.*/)?(\\._[^/]*|\\.DS_Store)")) {
                    members.put(
                            entry.getName(),
                            archive.slice(
                                    archive.name() + ", member " + entry.getName(),
                                    tar.getBytesRead(),
                                    entry.getSize()));
                }
            }
        } catch (FormatException named) {
            throw named;
        } catch (IOException | IllegalArgumentException | ArithmeticException invalid) {
            throw archive.fault(tar.getBytesRead(), "not a sound tar archive");
        }
        return members;
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        String stem = String.valueOf(target.path().getFileName()).replaceFirst("(?i)(?<=.)\\.sigmf(\\.gz)?$", "");
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        // A member's size comes before its bytes.
        Input data = target.workspace()
                .keep(
                        target.path().toString(),
                        out -> text.writeBytes(
                                SigmfFormat.writeSamples(dataset, target, out, stem + "." + SigmfFormat.DATA)));
        TarArchiveOutputStream tar = new TarArchiveOutputStream(target.out(), "UTF-8");
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
        add(tar, stem + "/", 0, InputStream.nullInputStream());
        add(tar, stem + "/" + stem + "." + SigmfFormat.DATA, data.size(), data.stream(0));
        add(tar, stem + "/" + stem + "." + SigmfFormat.META, text.size(), new ByteArrayInputStream(text.toByteArray()));
        tar.finish();
    }

    private static void add(TarArchiveOutputStream tar, String name, long size, InputStream content)
            throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(size);
        entry.setModTime(0L);
        tar.putArchiveEntry(entry);
        content.transferTo(tar);
        tar.closeArchiveEntry();
    }
}
