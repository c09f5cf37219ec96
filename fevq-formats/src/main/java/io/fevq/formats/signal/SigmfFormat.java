package io.fevq.formats.signal;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Workspace;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A SigMF recording: samples in one file and their metadata in another of the same name. Either may be named. */
public final class SigmfFormat implements Format {
    static final String DATA = "sigmf-data";
    static final String META = "sigmf-meta";

    /** The metadata entry that marks a recording whose checksum was wrong. */
    private static final String UNSOUND = "sigmf-sha512";

    @Override
    public List<String> extensions() {
        return List.of(DATA, META);
    }

    private static Path partner(Path path, String extension) {
        String name = String.valueOf(path.getFileName());
        String stem = Origin.extensionOf(path).isEmpty() ? name : name.substring(0, name.lastIndexOf('.'));
        return path.resolveSibling(stem + "." + (extension.equals(DATA) ? META : DATA));
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Path partner = partner(source.path(), source.extension());
        boolean isData = source.extension().equals(DATA);
        if (isData && !Files.exists(partner)) {
            throw missing(source, partner);
        }
        Input text = isData ? source.workspace().open(partner) : source.input();
        SigmfMeta meta = metaOf(text);
        return read(
                source,
                isData ? source.input() : source.workspace().open(samplesOf(source, meta, partner)),
                text,
                meta);
    }

    private static FormatException missing(Source source, Path partner) {
        return source.input().fault("a SigMF recording is two files, and " + partner + " is missing");
    }

    /** The file that {@code core:dataset} names, or else the partner. */
    private static Path samplesOf(Source source, SigmfMeta meta, Path partner) throws FormatException {
        String named = meta.dataset().orElse("");
        boolean plain = named.matches("[^/\\\\:\\p{Cntrl}]+");
        if (plain && Files.isRegularFile(source.path().resolveSibling(named))) {
            return source.path().resolveSibling(named);
        }
        if (Files.exists(partner)) {
            return partner;
        }
        if (!named.isEmpty()) {
            throw source.input()
                    .fault("its core:dataset names \"" + named + "\" for the samples, and "
                            + (plain ? "there is no such file beside it" : "that is not the name of a file beside it"));
        }
        throw meta.isMetadataOnly()
                ? source.input().fault("it is marked core:metadata_only, so there are no samples")
                : missing(source, partner);
    }

    static SigmfMeta metaOf(Input text) throws IOException {
        if (text.size() > SigmfMeta.MAX_BYTES) {
            throw text.fault("it has " + text.size() + " bytes, and the limit is " + SigmfMeta.MAX_BYTES);
        }
        return new SigmfMeta(
                text.name(), text.read(0, (int) text.size(), "its text").array());
    }

    static Dataset read(Source source, Input data, Input text, SigmfMeta meta) throws IOException {
        List<ArraySource> arrays = meta.sampleType().read(data, meta.channels());
        arrays.add(Carried.of(META, text));
        if (meta.checksum().isEmpty()
                || meta.checksum()
                        .get()
                        .equalsIgnoreCase(digest(OutputStream.nullOutputStream(), data.stream(0)::transferTo))) {
            return new Dataset(arrays, Map.of());
        }
        source.warn(
                "its core:sha512 does not match its samples, which may be damaged; it will come back with that same checksum");
        return new Dataset(arrays, Map.of(UNSOUND, "wrong"));
    }

    /** Passes the bytes on, and returns their SHA-512. */
    private static String digest(OutputStream out, Workspace.Filler bytes) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-512");
            bytes.fill(new DigestOutputStream(out, digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException absent) {
            throw new IOException("this Java has no SHA-512", absent);
        }
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        Path partner = partner(target.path(), target.extension());
        OutputFile other = OutputFile.create(partner, target.replace());
        target.companions().add(other);
        boolean isData = target.extension().equals(DATA);
        (isData ? other.stream() : target.out())
                .write(writeSamples(
                        dataset,
                        target,
                        isData ? target.out() : other.stream(),
                        String.valueOf((isData ? target.path() : partner).getFileName())));
    }

    /** Writes the samples, and returns the text of the metadata that goes with them. */
    static byte[] writeSamples(Dataset dataset, Target target, OutputStream out, String dataName) throws IOException {
        ArrayInfo info = target.only(dataset).info();
        Optional<byte[]> carried = Carried.bytes(dataset, META, SigmfMeta.MAX_BYTES);
        SigmfMeta meta = new SigmfMeta(
                target.path().toString(),
                carried.or(() -> SigmfMeta.describing(info))
                        .orElseThrow(() -> target.fault("SigMF has no type for " + info)));
        String digest = digest(out, samples -> meta.sampleType().write(dataset, target, samples));
        return meta.edited(
                dataset.metadata().containsKey(UNSOUND) ? Optional.empty() : Optional.of(digest),
                dataName,
                carried.isPresent() ? Origin.firstRow(dataset) : OptionalLong.empty(),
                info.rows());
    }
}
