package io.fevq.codec.file;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;

/** Writes a file's body, with a checksum after each page. */
public final class PagedOutput extends OutputStream {
    private final OutputStream out;
    private final long pageBytes;
    private final CRC32C crc = new CRC32C();
    private long filled;

    public PagedOutput(OutputStream out, int pageShift) {
        this.out = out instanceof ByteArrayOutputStream ? out : new BufferedOutputStream(out, 1 << 17);
        pageBytes = 1L << pageShift;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = (int) Math.min(length - done, pageBytes - filled);
            crc.update(bytes, offset + done, count);
            out.write(bytes, offset + done, count);
            done += count;
            filled += count;
            if (filled == pageBytes) {
                endPage();
            }
        }
    }

    /** Ends the last page and flushes. */
    public void finish() throws IOException {
        if (filled > 0) {
            endPage();
        }
        out.flush();
    }

    private void endPage() throws IOException {
        for (int shift = 0; shift < Integer.SIZE; shift += 8) {
            out.write((int) (crc.getValue() >> shift));
        }
        crc.reset();
        filled = 0;
    }
}
