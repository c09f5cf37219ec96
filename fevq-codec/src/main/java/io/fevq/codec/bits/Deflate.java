package io.fevq.codec.bits;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Raw DEFLATE (RFC 1951) of whole byte arrays. */
public final class Deflate {
    private Deflate() {}

    /** Compresses the parts as one stream. Each starts a new DEFLATE block, and so gets Huffman codes of its own. */
    public static byte[] compress(byte[]... parts) {
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            byte[] buffer = new byte[8192];
            for (int i = 0; i < parts.length - 1; i++) {
                deflater.setInput(parts[i]);
                int flush = parts[i].length < 256 ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH;
                int count;
                do {
                    count = deflater.deflate(buffer, 0, buffer.length, flush);
                    out.write(buffer, 0, count);
                } while (count == buffer.length || !deflater.needsInput());
            }
            deflater.setInput(parts[parts.length - 1]);
            deflater.finish();
            while (!deflater.finished()) {
                out.write(buffer, 0, deflater.deflate(buffer));
            }
            return out.toByteArray();
        } finally {
            deflater.end();
        }
    }

    /** Expands a stream, refusing one that would grow past the limit. */
    public static byte[] expand(byte[] bytes, int limit) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(bytes);
            byte[] out = new byte[(int) Math.min(limit + 1L, 4L * bytes.length + 64)];
            int size = 0;
            while (!inflater.finished() && size <= limit) {
                if (size == out.length) {
                    out = Arrays.copyOf(out, (int) Math.min(limit + 1L, 2L * size));
                }
                int count = inflater.inflate(out, size, out.length - size);
                MalformedException.require(count > 0 || inflater.finished(), "its deflated data ends early");
                size += count;
            }
            MalformedException.require(size <= limit, "its deflated data is too long");
            return Arrays.copyOf(out, size);
        } catch (DataFormatException fault) {
            throw new MalformedException("its deflated data is invalid");
        } finally {
            inflater.end();
        }
    }
}
