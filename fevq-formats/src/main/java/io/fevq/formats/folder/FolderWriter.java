package io.fevq.formats.folder;

import io.fevq.codec.ArraySource;
import io.fevq.codec.BadFileException;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Workspace;
import io.fevq.formats.tensor.SafetensorsFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** Writes a folder that appears whole or not at all: it is filled under a temporary name beside its target, and then renamed. */
public final class FolderWriter {
    private final Path path;
    private final Path temporary;
    private final Map<String, Workspace.Filler> files = new TreeMap<>();

    /** Set once the temporary folder is being removed, so that no file is made behind the remover. */
    private boolean discarded;

    private FolderWriter(Path path, Path temporary) {
        this.path = path;
        this.temporary = temporary;
    }

    /** Whether a stored path stays within a folder on every system. */
    static boolean isSafe(String name) {
        return Arrays.stream(name.split("/", -1))
                .noneMatch(part -> part.matches("[. ]*") || part.matches("(?s).*[\\\\:\\p{Cntrl}].*"));
    }

    /** An empty folder is filled. Another is replaced only if that is asked for, and all its files would be written again. */
    public static void write(Dataset dataset, Path path, boolean replace) throws IOException {
        Path target =
                Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
        FolderWriter writer = new FolderWriter(
                path,
                target.resolveSibling(
                        ".fevq-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp"));
        writer.plan(dataset);
        writer.mustReplace(target, replace);
        Thread cleaner = new Thread(writer::discard);
        Runtime.getRuntime().addShutdownHook(cleaner);
        try {
            writer.fill(Files.exists(target));
            writer.commit(target, replace);
        } finally {
            writer.discard();
            try {
                Runtime.getRuntime().removeShutdownHook(cleaner);
            } catch (IllegalStateException shuttingDown) {
                // The hook is running and does the same.
            }
        }
    }

    private FormatException fault(String cause) {
        return new FormatException(path.toString(), cause);
    }

    private void plan(Dataset dataset) throws IOException {
        Map<String, Map<String, String>> shards = new LinkedHashMap<>();
        dataset.metadata().forEach((key, value) -> {
            String[] parts = key.startsWith(FolderReader.FILE)
                    ? key.substring(FolderReader.FILE.length()).split("\n", 2)
                    : new String[0];
            if (parts.length > 0) {
                shards.computeIfAbsent(parts[0], shard -> new LinkedHashMap<>())
                        .put(parts.length > 1 ? parts[1] : Origin.FORMAT, parts.length > 1 ? value : "safetensors");
            }
        });
        Map<String, List<ArraySource>> tensors = new HashMap<>();
        for (ArraySource array : dataset.arrays()) {
            String name = array.info().name();
            String shard = array.info().note().replaceFirst("^" + FolderReader.SHARD, "");
            if (Carried.isCarried(array) && name.startsWith(FolderReader.FILE)) {
                add(
                        name.substring(FolderReader.FILE.length()),
                        out -> array.transferTo(0, array.info().bytes(), out));
            } else if (shards.containsKey(shard)) {
                tensors.computeIfAbsent(shard, key -> new ArrayList<>())
                        .add(Renamed.of(
                                array, name.startsWith(shard + "/") ? name.substring(shard.length() + 1) : name, ""));
            } else {
                throw fault(array.info() + " belongs to no file of the stored folder");
            }
        }
        for (Map.Entry<String, Map<String, String>> shard : shards.entrySet()) {
            Dataset content = new Dataset(tensors.getOrDefault(shard.getKey(), List.of()), shard.getValue());
            add(
                    shard.getKey(),
                    out -> new SafetensorsFormat()
                            .write(
                                    content,
                                    new Format.Target(
                                            path.resolve(shard.getKey()),
                                            "safetensors",
                                            out,
                                            new Workspace(),
                                            false,
                                            List.of())));
        }
    }

    private void add(String name, Workspace.Filler content) throws FormatException {
        if (!isSafe(name) || files.put(name, content) != null) {
            throw fault("the stored path \"" + name + "\" would lead out of the folder, or stands twice");
        }
    }

    /** Whether there is a folder with files in it to make way, which is refused unless it may. */
    private boolean mustReplace(Path target, boolean replace) throws IOException {
        if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        if (!Files.isDirectory(target) || Path.of("").toRealPath().startsWith(target)) {
            throw fault("it is a file, or holds the working folder; name a new folder");
        }
        try (Stream<Path> old = Files.list(target)) {
            if (old.findAny().isEmpty()) {
                return true;
            }
        }
        if (!replace) {
            throw new FileAlreadyExistsException(path.toString());
        }
        try (Stream<Path> old = Files.walk(target)) {
            Optional<String> other = old.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
                    .map(file -> target.relativize(file)
                            .toString()
                            .replace(target.getFileSystem().getSeparator(), "/"))
                    .filter(name -> !files.containsKey(name))
                    .findFirst();
            if (other.isPresent()) {
                throw fault("replacing it would delete " + other.get()
                        + ", which is no part of the stored folder; name a new folder");
            }
        }
        return true;
    }

    private void fill(boolean durable) throws IOException {
        for (Map.Entry<String, Workspace.Filler> file : files.entrySet()) {
            try (FileChannel channel = create(file.getKey())) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                file.getValue().fill(out);
                out.flush();
                if (durable) {
                    channel.force(false);
                }
            } catch (FormatException | BadFileException named) {
                throw named;
            } catch (IOException | InvalidPathException fault) {
                throw fault("cannot write " + file.getKey() + ": "
                        + (fault instanceof FileSystemException system
                                ? Objects.requireNonNullElse(
                                        system.getReason(), "its folder is missing, closed to you or a file")
                                : Objects.requireNonNullElse(fault.getMessage(), "interrupted")));
            }
        }
    }

    private synchronized FileChannel create(String name) throws IOException {
        if (discarded) {
            throw new InterruptedIOException("interrupted");
        }
        if (!Files.exists(temporary)) {
            Files.createDirectory(temporary);
        }
        Path file = temporary.resolve(name);
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        return FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
    }

    /** The old folder steps aside first, and comes back if the new one cannot take its place. */
    private synchronized void commit(Path target, boolean replace) throws IOException {
        if (discarded || files.isEmpty()) {
            throw fault(discarded ? "interrupted" : "the stored folder has no files");
        }
        Path old = temporary.resolveSibling(temporary.getFileName() + ".old");
        boolean replacing = mustReplace(target, replace);
        if (replacing) {
            Files.move(target, old, StandardCopyOption.ATOMIC_MOVE);
        }
        try {
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException fault) {
            if (replacing) {
                Files.move(old, target, StandardCopyOption.ATOMIC_MOVE);
            }
            throw fault;
        }
        remove(old);
    }

    private synchronized void discard() {
        discarded = true;
        remove(temporary);
    }

    private static void remove(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            all.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // There is nothing, or nothing more can be done.
        }
    }
}
