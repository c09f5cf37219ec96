package io.fevq.codec.minimal;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Reads the numbers that are stored in whole bytes. */
public final class Bytes {
    private final byte[] data;
    private int position;

    Bytes(byte[] data) {
        this.data = data;
    }

    public static void require(boolean condition, String expected) {
        if (!condition) {
            throw new IllegalArgumentException("expected " + expected);
        }
    }

    static byte[] inflate(byte[] deflated) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(deflated);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            byte[] buffer = new byte[4096];
            while (!inflater.finished()) {
                int count = inflater.inflate(buffer);
                require(count > 0 || inflater.finished(), "a whole DEFLATE stream");
                out.write(buffer, 0, count);
            }
            return out.toByteArray();
        } catch (DataFormatException e) {
            throw new IllegalArgumentException("expected a DEFLATE stream", e);
        } finally {
            inflater.end();
        }
    }

    static long checksum(byte[] data) {
        CRC32C crc = new CRC32C();
        crc.update(data);
        return crc.getValue();
    }

    /** Cuts a section that holds {@code total} items, {@code each} to a chunk. */
    static List<byte[]> chunks(byte[] section, int total, int each) {
        int count = (total + each - 1) / each;
        int table = section.length - 8 * Math.max(0, count - 1);
        Bytes ends = new Bytes(Arrays.copyOfRange(section, table, section.length));
        Bytes in = new Bytes(section);
        List<byte[]> chunks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long end = i < count - 1 ? ends.fixed(8) : table;
            chunks.add(in.take(end - in.position));
        }
        return chunks;
    }

    int left() {
        return data.length - position;
    }

    byte[] take(long count) {
        require(count >= 0 && count <= left(), count + " more bytes");
        position += (int) count;
        return Arrays.copyOfRange(data, position - (int) count, position);
    }

    /** Takes bytes and the checksum that follows them. */
    byte[] checked(long count) {
        byte[] bytes = take(count);
        require(fixed(4) == checksum(bytes), "a matching checksum");
        return bytes;
    }

    long fixed(int width) {
        byte[] bytes = take(width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= (bytes[i] & 0xFFL) << (8 * i);
        }
        return value;
    }

    long varint() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            long next = fixed(1);
            value |= (next & 127) << shift;
            if (next < 128) {
                return value;
            }
        }
    }

    int count() {
        return Math.toIntExact(varint());
    }

    String string() {
        return new String(take(varint()), StandardCharsets.UTF_8);
    }

    void expectMark(String mark) {
        require(mark.equals(new String(take(4), StandardCharsets.US_ASCII)), mark);
        long version = fixed(1);
        require(version == 1 || version == 2, "version 1 or 2");
    }
}
