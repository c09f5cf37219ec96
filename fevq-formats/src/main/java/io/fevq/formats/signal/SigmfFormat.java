package io.fevq.formats.signal;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.OutputFile;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A SigMF recording: samples in one file and their metadata in another of the same name. Either may be named. */
public final class SigmfFormat implements Format {
    private static final String DATA = "sigmf-data";
    private static final String META = "sigmf-meta";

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
        if (!Files.exists(partner)) {
            throw source.input().fault("a SigMF recording is two files, and " + partner + " is missing");
        }
        Input other = source.workspace().open(partner);
        Input data = source.extension().equals(DATA) ? source.input() : other;
        Input text = source.extension().equals(DATA) ? other : source.input();
        if (text.size() > SigmfMeta.MAX_BYTES) {
            throw text.fault("it has " + text.size() + " bytes, and the limit is " + SigmfMeta.MAX_BYTES);
        }
        SigmfMeta meta = new SigmfMeta(
                text.name(), text.read(0, (int) text.size(), "its text").array());
        List<ArraySource> arrays = meta.sampleType().read(data, meta.channels());
        arrays.add(Carried.of(META, text));
        return new Dataset(arrays, Map.of());
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        ArrayInfo info = target.only(dataset).info();
        Optional<byte[]> carried = Carried.bytes(dataset, META, SigmfMeta.MAX_BYTES);
        SigmfMeta meta = new SigmfMeta(
                target.path().toString(),
                carried.or(() -> SigmfMeta.describing(info))
                        .orElseThrow(() -> target.fault("SigMF has no type for " + info)));
        OutputFile other = OutputFile.create(partner(target.path(), target.extension()), target.replace());
        target.companions().add(other);
        boolean isData = target.extension().equals(DATA);
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-512");
            meta.sampleType()
                    .write(dataset, target, new DigestOutputStream(isData ? target.out() : other.stream(), digest));
            (isData ? other.stream() : target.out())
                    .write(meta.edited(
                            digest.digest(),
                            String.valueOf((isData ? target.path() : partner(target.path(), META)).getFileName()),
                            carried.isPresent() ? Origin.firstRow(dataset).orElse(0) : 0));
        } catch (NoSuchAlgorithmException absent) {
            throw target.fault("this Java has no SHA-512");
        }
    }
}
