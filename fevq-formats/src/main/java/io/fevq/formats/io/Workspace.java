package io.fevq.formats.io;

import io.fevq.formats.FormatException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that stay open while a dataset is read or written, and one temporary file for what must be rearranged. */
public final class Workspace implements Closeable {
    private final List<Closeable> resources = new ArrayList<>();
    private @Nullable FileChannel scratch;
    private long used;

    /** Writes the bytes that are to be kept. */
    public interface Filler {
        void fill(OutputStream out) throws IOException;
    }

    /** Opens a file. A pipe cannot be read twice, so it is copied first. */
    public Input open(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FormatException(path.toString(), "it is a folder, not a file");
        }
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            try (InputStream pipe = Files.newInputStream(path)) {
                return keep(path.toString(), pipe::transferTo);
            }
        }
        FileChannel channel = FileChannel.open(path);
        resources.add(channel);
        return new Input(path.toString(), channel, 0, channel.size());
    }

    /** Copies an input to a temporary file of its own, for a library that can only open files. */
    public Path asFile(Input input) throws IOException {
        Path file = Files.createTempFile("fevq", ".tmp");
        resources.add(() -> Files.deleteIfExists(file));
        Files.copy(input.stream(0), file, StandardCopyOption.REPLACE_EXISTING);
        return file;
    }

    /** Whether an input lies in temporary space, rather than in a file of the user's. */
    public boolean holds(Input input) {
        return input.channel().equals(scratch);
    }

    /** Sets temporary space aside, to be filled by {@link #write}. */
    public Input reserve(String name, long size) throws IOException {
        if (scratch == null) {
            scratch = FileChannel.open(
                    Files.createTempFile("fevq", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            resources.add(scratch);
        }
        used += size;
        return new Input(name, scratch, used - size, size);
    }

    public static void write(Input space, long position, byte[] bytes, int offset, int length) throws IOException {
        try {
            for (int done = 0; done < length; ) {
                ByteBuffer piece = ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, 1 << 18));
                done += space.channel().write(piece, space.start() + position + done);
            }
        } catch (IOException fault) {
            throw space.fault("cannot write to the temporary folder " + System.getProperty("java.io.tmpdir") + ": "
                    + fault.getMessage());
        }
    }

    /** Keeps what the filler writes in temporary space. The filler must not use this workspace. */
    public Input keep(String name, Filler filler) throws IOException {
        Input space = reserve(name, 0);
        OutputStream out = new BufferedOutputStream(new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                Workspace.write(space, used - space.start(), bytes, offset, length);
                used += length;
            }
        });
        filler.fill(out);
        out.flush();
        return space.slice(name, 0, used - space.start());
    }

    @Override
    public void close() throws IOException {
        for (Closeable resource : resources) {
            resource.close();
        }
    }
}
