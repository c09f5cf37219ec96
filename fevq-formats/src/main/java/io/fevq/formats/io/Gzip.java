package io.fevq.formats.io;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Gzipped input, which is unpacked into temporary space within a limit. */
public final class Gzip {
    public static final String EXTENSION = "gz";

    /** It may expand to this much, and to {@link #MOST_TIMES} the bytes read so far on top. Real arrays and tables stay far below that. */
    private static final long FREE_BYTES = 1 << 28;

    private static final int MOST_TIMES = 200;
    private static final byte[] MAGIC = {0x1F, (byte) 0x8B, 8};

    private Gzip() {}

    public static boolean holds(Input input) throws IOException {
        return input.startsWith(MAGIC);
    }

    public static Input unpacked(Input packed, Workspace workspace) throws IOException {
        long[] read = {0};
        InputStream counted = new FilterInputStream(packed.stream(0)) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                read[0] += Math.max(0, count);
                return count;
            }
        };
        return workspace.keep(packed.name(), out -> {
            byte[] buffer = new byte[1 << 16];
            try (InputStream in = new GZIPInputStream(counted, buffer.length)) {
                long size = 0;
                for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                    size += count;
                    if (size > FREE_BYTES + MOST_TIMES * read[0]) {
                        throw packed.fault("it expands to over 256 MiB and " + MOST_TIMES
                                + " times its size; if it is sound, unpack it first");
                    }
                    out.write(buffer, 0, count);
                }
            } catch (EOFException cut) {
                throw packed.fault(packed.size(), "truncated: its gzip stream does not end");
            } catch (ZipException damaged) {
                throw packed.fault("its gzip stream is damaged before byte " + read[0] + ": " + damaged.getMessage());
            }
        });
    }
}
