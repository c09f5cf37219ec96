package io.fevq.shaping;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** How a file travels in blocks: its bytes, their CRC-32C with the low byte first, the byte 0x80, then zeros to the end of a block. */
public final class Frame {
    private static final int TRAILER_BYTES = 5;
    private static final byte END = (byte) 0x80;

    private Frame() {}

    /** Returns the bytes that follow a file of this checksum, before the zeros. */
    public static byte[] trailer(CRC32C checksum) {
        return ByteBuffer.allocate(TRAILER_BYTES)
                .order(LITTLE_ENDIAN)
                .putInt((int) checksum.getValue())
                .put(END)
                .array();
    }

    /** Takes a frame in pieces and passes on the file. It holds back as much as the trailer and the padding can take. */
    public static final class Opener {
        private final CheckedOutputStream out;
        private final CRC32C checksum = new CRC32C();
        private final int reserve;
        private byte[] held = new byte[0];
        private long bytes;

        /** Starts on blocks of so many bits. The stream is not closed. */
        public Opener(OutputStream out, int blockBits) {
            this.out = new CheckedOutputStream(out, checksum);
            reserve = blockBits / 8 + 1 + TRAILER_BYTES;
        }

        /** Takes the next bytes of the frame, from the start of an array. */
        public void add(byte[] piece, int length) throws IOException {
            byte[] joined = Arrays.copyOf(held, held.length + length);
            System.arraycopy(piece, 0, joined, held.length, length);
            int passed = Math.max(0, joined.length - reserve);
            out.write(joined, 0, passed);
            bytes += passed;
            held = Arrays.copyOfRange(joined, passed, joined.length);
        }

        /** Writes the rest, and returns whether the file is as it was sent. If the end mark is lost, so is the exact length. */
        public boolean finish() throws IOException {
            int mark = held.length - 1;
            while (mark >= 0 && held[mark] != END) {
                mark--;
            }
            int end = mark >= TRAILER_BYTES - 1 ? mark + 1 - TRAILER_BYTES : Math.max(0, held.length - TRAILER_BYTES);
            out.write(held, 0, end);
            bytes += end;
            return Arrays.equals(Arrays.copyOfRange(held, end, end + TRAILER_BYTES), trailer(checksum));
        }

        /** Returns how many bytes of the file were written. */
        public long bytes() {
            return bytes;
        }
    }
}
