package io.fevq.formats;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all: it is written under a temporary name beside its target and renamed by
 * {@link #commit}. Closing it without that, or ending the JVM, removes the temporary file.
 */
public final class OutputFile implements Closeable {
    private final Path path;
    private final Path target;
    private final @Nullable Path temporary;
    private final boolean replace;
    private final FileChannel channel;
    private final OutputStream stream;
    private final Thread cleaner = new Thread(this::discard);

    private OutputFile(Path path, Path target, @Nullable Path temporary, boolean replace) throws IOException {
        this.path = path;
        this.replace = replace;
        this.target = target;
        this.temporary = temporary;
        Runtime.getRuntime().addShutdownHook(cleaner);
        try {
            channel = temporary == null
                    ? FileChannel.open(target, StandardOpenOption.WRITE)
                    : FileChannel.open(temporary, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);
        } catch (IOException fault) {
            Runtime.getRuntime().removeShutdownHook(cleaner);
            throw named(fault);
        }
        stream = new BufferedOutputStream(new ChannelStream(), 1 << 16) {
            @Override
            public synchronized void write(int value) throws IOException {
                requireOpen();
                super.write(value);
            }

            @Override
            public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
                requireOpen();
                super.write(bytes, offset, length);
            }
        };
    }

    /**
     * Starts a file. One that it will replace passes on its permissions. A device or a pipe is written directly.
     *
     * @throws FileAlreadyExistsException if it exists and is not to be replaced
     */
    public static OutputFile create(Path path, boolean replace) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "it is a folder");
        }
        boolean exists = Files.exists(path);
        if (exists && !Files.isRegularFile(path)) {
            return new OutputFile(path, path, null, true);
        }
        if (!replace && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(path.toString());
        }
        Path target = exists ? path.toRealPath() : path;
        String name = ".fevq-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp";
        Path temporary = target.resolveSibling(name);
        OutputFile file = new OutputFile(path, target, temporary, replace);
        if (exists && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
            } catch (IOException fault) {
                file.close();
                throw file.named(fault);
            }
        }
        return file;
    }

    /** Returns the buffered stream to write to. Its faults name the file. */
    public OutputStream stream() {
        return stream;
    }

    /** Flushes, and returns where the bytes written so far can be read. */
    public Path flush() throws IOException {
        stream.flush();
        return temporary != null ? temporary : target;
    }

    /**
     * Gives the file its name, and ends writing.
     *
     * @throws FileAlreadyExistsException if another has taken the name meanwhile and is not to be replaced
     */
    public void commit() throws IOException {
        requireOpen();
        stream.flush();
        if (!replace && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(path.toString());
        }
        try {
            if (temporary != null && Files.exists(target)) {
                // The old file is about to go, so the new one must survive a power cut first.
                channel.force(false);
            }
            channel.close();
            if (temporary != null) {
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException fault) {
            throw named(fault);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            discard();
            try {
                Runtime.getRuntime().removeShutdownHook(cleaner);
            } catch (IllegalStateException shuttingDown) {
                // The hook is running and does the same.
            }
        }
    }

    private void requireOpen() throws IOException {
        if (!channel.isOpen()) {
            throw new FileSystemException(path.toString(), null, "cannot write: it is closed");
        }
    }

    private void discard() {
        if (temporary != null) {
            temporary.toFile().delete();
        }
    }

    private IOException named(IOException fault) {
        String reason = fault instanceof NoSuchFileException
                ? "its folder does not exist"
                : fault instanceof AccessDeniedException
                        ? "permission denied"
                        : fault instanceof FileSystemException system ? system.getReason() : fault.getMessage();
        return new FileSystemException(
                path.toString(), null, "cannot write: " + Objects.requireNonNullElse(reason, "interrupted"));
    }

    private final class ChannelStream extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                for (int done = 0; done < length; ) {
                    done += channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, 1 << 18)));
                }
            } catch (IOException fault) {
                throw named(fault);
            }
        }
    }
}
