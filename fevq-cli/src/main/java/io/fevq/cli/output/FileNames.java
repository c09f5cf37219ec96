package io.fevq.cli.output;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What a file's name says. */
public final class FileNames {
    /** Other extensions that fevq knows may also be raw input or the name of its own output, as scripts may count on. */
    private static final Set<String> RESERVED = Set.of(
            "npy",
            "npz",
            "safetensors",
            "fvecs",
            "bvecs",
            "wav",
            "sigmf-data",
            "sigmf-meta",
            "cu8",
            "cs8",
            "cs16",
            "cf32",
            "csv",
            "tsv");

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

    /** A folder keeps its whole name, and a gzipped file loses both its extensions. An empty extension has no dot. */
    public static Path withExtension(Path path, String extension) {
        if (Files.isDirectory(path)) {
            Path folder = String.valueOf(path.normalize().getFileName()).matches("\\.*")
                    ? path.toAbsolutePath().normalize()
                    : path.normalize();
            return folder.resolveSibling(folder.getFileName() + "." + extension);
        }
        String name = String.valueOf(path.getFileName()).replaceFirst("(?i)(?<=.)\\.gz$", "");
        int dot = name.lastIndexOf('.');
        return path.resolveSibling(
                (dot > 0 ? name.substring(0, dot) : name) + (extension.isEmpty() ? "" : "." + extension));
    }

    /** Whether the extension is that of another program's format, and is never taken for anything else. */
    public static boolean namesAFormat(Path path) {
        return RESERVED.contains(extension(path));
    }

    /** Whether this is the name of standard input. */
    public static boolean isPiped(Path path) {
        return path.toString().equals("-");
    }

    /** What to call an input in a message. */
    public static String nameOf(Path path) {
        return isPiped(path) ? "standard input" : path.toString();
    }

    /** The files that are read when this one is named: a SigMF recording is two. */
    static List<Path> parts(Path path) {
        return extension(path).startsWith("sigmf-")
                ? List.of(path, withExtension(path, "sigmf-data"), withExtension(path, "sigmf-meta"))
                : List.of(path);
    }
}
