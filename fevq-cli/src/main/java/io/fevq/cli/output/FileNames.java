package io.fevq.cli.output;

import io.fevq.formats.ArrayFile;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What a file's name says. */
public final class FileNames {
    private FileNames() {}

    /** A path as typed. One that ends in a separator can only be a folder, which {@link Path} would forget. */
    public static Path parse(String typed) {
        return typed.endsWith("/") || typed.endsWith(File.separator) ? Path.of(typed, ".") : Path.of(typed);
    }

    /** In lower case, without the dot; empty if there is none. */
    public static String extension(Path path) {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    public static Path withExtension(Path path, String extension) {
        String name = String.valueOf(path.getFileName());
        int dot = name.lastIndexOf('.');
        return path.resolveSibling((dot > 0 ? name.substring(0, dot) : name) + "." + extension);
    }

    /** Whether the extension is that of another program's format, rather than of bare bytes. */
    public static boolean namesAFormat(Path path) {
        String extension = extension(path);
        return !extension.equals("raw")
                && !extension.equals("bin")
                && ArrayFile.extensions().contains(extension);
    }

    /** The files that are read when this one is named: a SigMF recording is two. */
    static List<Path> parts(Path path) {
        return extension(path).startsWith("sigmf-")
                ? List.of(path, withExtension(path, "sigmf-data"), withExtension(path, "sigmf-meta"))
                : List.of(path);
    }
}
