package io.fevq.cli.common;

import io.fevq.cli.output.FileNames;
import io.fevq.codec.FevqFile;
import io.fevq.codec.VectorModel;
import io.fevq.formats.FormatException;
import io.fevq.shaping.Quantizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads the small files that commands take beside their input, and names the file in any fault. */
public final class Saved {
    private interface Loader<T> {
        T load(InputStream in) throws IOException;
    }

    private Saved() {}

    public static Quantizer quantizer(Path path) throws IOException {
        return load(path, Quantizer::load);
    }

    public static VectorModel model(Path path) throws IOException {
        return load(path, VectorModel::load);
    }

    /** The file, able to decode with the model if one is named. */
    public static FevqFile withModel(FevqFile file, @Nullable Path model) throws IOException {
        return model == null ? file : file.withModel(model(model));
    }

    private static <T> T load(Path path, Loader<T> loader) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return loader.load(in);
        } catch (FileSystemException named) {
            throw named;
        } catch (IOException fault) {
            throw new FormatException(path.toString(), String.valueOf(fault.getMessage()));
        }
    }

    /** A path under which a .fevq file can be opened. Standard input is copied to a temporary file, which goes when the program ends. */
    public static Path seekable(Path path) throws IOException {
        if (!FileNames.isPiped(path)) {
            return path;
        }
        Path copy = Files.createTempFile("fevq", ".tmp");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy)) {
            System.in.transferTo(out);
        }
        return copy;
    }
}
