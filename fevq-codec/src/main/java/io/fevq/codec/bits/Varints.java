package io.fevq.codec.bits;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Unsigned numbers at seven bits a byte, low bits first, and UTF-8 strings that start with their length. */
public final class Varints {
    private Varints() {}

    public static void write(ByteArrayOutputStream out, long value) {
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.write((int) rest | 0x80);
        }
        out.write((int) rest);
    }

    public static int length(long value) {
        return Math.max(1, (70 - Long.numberOfLeadingZeros(value)) / 7);
    }

    /** Reads a number of up to 64 bits. */
    public static long read(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
            int part = in.get();
            value |= (part & 0x7FL) << shift;
            if (part >= 0) {
                return value;
            }
        }
        throw new MalformedException("a number runs past its end");
    }

    public static long read(ByteBuffer in, long most, String what) {
        long value = read(in);
        if (value < 0 || value > most) {
            throw new MalformedException(what + " " + Long.toUnsignedString(value) + " is out of range");
        }
        return value;
    }

    public static void writeString(ByteArrayOutputStream out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("a name or a metadata entry has half of a surrogate pair");
        }
        write(out, bytes.length);
        out.writeBytes(bytes);
    }

    public static String readString(ByteBuffer in) {
        long length = read(in);
        MalformedException.require(length >= 0 && length <= in.remaining(), "a text runs past its end");
        byte[] bytes = new byte[(int) length];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }
}
