package io.fevq.codec.bits;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** A growing string of bits, each byte filled from its highest bit, and each number written highest bit first. */
public final class BitWriter {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, BIG_ENDIAN);

    static final int MAX_ORDER = 50;

    private byte[] bytes = new byte[64];
    private int position;

    /** The latest bits, which include those of the unfinished byte. */
    private long pending;

    public void clear() {
        position = 0;
    }

    /** Forgets everything after the given bit. */
    public void truncate(int bits) {
        pending = bytes[bits >> 3] >> 8 - (bits & 7);
        position = bits;
        write(0, 0);
    }

    /** The number of bits written. */
    public int position() {
        return position;
    }

    /** Writes the low {@code count} bits, at most 56. */
    public void write(long value, int count) {
        int at = position >> 3;
        if (at + 2 * Long.BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        pending = pending << count | value & (1L << count) - 1;
        position += count;
        LONGS.set(bytes, at, pending << 8 * at - position);
    }

    public void flag(boolean value) {
        write(value ? 1 : 0, 1);
    }

    public void float32(float value) {
        write(Float.floatToRawIntBits(value), 32);
    }

    public void float64(double value) {
        long bits = Double.doubleToRawLongBits(value);
        write(bits >>> 32, 32);
        write(bits, 32);
    }

    /** The Exp-Golomb code of a number under 2^55: n zeros, then the n + 1 bits of value + 1. */
    public void unsigned(long value) {
        int width = 63 - Long.numberOfLeadingZeros(value + 1);
        write(0, width);
        write(value + 1, width + 1);
    }

    /** The Exp-Golomb code of 0, -1, 1, -2, ... counted from 0. */
    public void signed(long value) {
        unsigned(zigzag(value));
    }

    /** Like {@link #signed}, with the low {@code order} bits of the count sent as they are. */
    public void signed(long value, int order) {
        unsigned(zigzag(value), order);
    }

    /** Any number, taken as unsigned: its length in seven bits, then the bits after its first. */
    public void wide(long value) {
        int length = Long.SIZE - Long.numberOfLeadingZeros(value);
        write(length, 7);
        bits(value, Math.max(0, length - 1));
    }

    /** Any signed number, counted as {@link #signed(long)} counts. */
    public void wideSigned(long value) {
        wide(zigzag(value));
    }

    /** Writes the low {@code count} bits, up to all 64. */
    public void bits(long value, int count) {
        if (count > Integer.SIZE) {
            write(value >>> Integer.SIZE, count - Integer.SIZE);
        }
        write(value, Math.min(count, Integer.SIZE));
    }

    /** Like {@link #unsigned(long)}, with the low {@code order} bits sent as they are. */
    public void unsigned(long value, int order) {
        unsigned(value >>> order);
        write(value, order);
    }

    /** Writes the order that suits the numbers, then each by {@link #signed(long, int)}. */
    public void signedList(long[] values) {
        int order = 0;
        for (long least = listLength(values, 0); order < MAX_ORDER; order++) {
            long next = listLength(values, order + 1);
            if (next >= least && listLength(values, Math.min(order + 8, MAX_ORDER)) >= least) {
                break;
            }
            least = Math.min(least, next);
        }
        unsigned(order);
        for (long value : values) {
            signed(value, order);
        }
    }

    /** Writes numbers of one size and no outliers: the order that suits them, then each count as its high part in unary and its low bits. */
    public void riceList(int[] values) {
        int order = 0;
        while (riceLength(values, order + 1) < riceLength(values, order)) {
            order++;
        }
        unsigned(order);
        for (int value : values) {
            for (long high = zigzag(value) >>> order; high > 0; high--) {
                flag(false);
            }
            write(1L << order | zigzag(value), order + 1);
        }
    }

    private static long riceLength(int[] values, int order) {
        long bits = 0;
        for (int value : values) {
            bits += (zigzag(value) >>> order) + order;
        }
        return bits;
    }

    private static long listLength(long[] values, int order) {
        long bits = 0;
        for (long value : values) {
            bits += signedLength(value, order);
        }
        return bits;
    }

    public static int unsignedLength(long value) {
        return 127 - 2 * Long.numberOfLeadingZeros(value + 1);
    }

    public static int signedLength(long value) {
        return unsignedLength(zigzag(value));
    }

    public static int signedLength(long value, int order) {
        return unsignedLength(zigzag(value) >>> order) + order;
    }

    private static long zigzag(long value) {
        return value << 1 ^ value >> 63;
    }

    /** Writes pieces of at most 28 bits, each above a byte that holds its length. */
    public void writePieces(long[] pieces, int count) {
        int needed = (position >> 3) + 4 * count + 2 * Long.BYTES;
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * needed);
        }
        byte[] target = bytes;
        long latest = pending;
        int end = position;
        for (int i = 0; i < count - 1; i += 2) {
            long first = pieces[i];
            long second = pieces[i + 1];
            latest = (latest << first | first >>> 8) << second | second >>> 8;
            int at = end >> 3;
            end += (int) (first + second) & 255;
            LONGS.set(target, at, latest << 8 * at - end);
        }
        pending = latest;
        position = end;
        if (count % 2 == 1) {
            write(pieces[count - 1] >>> 8, (int) pieces[count - 1] & 255);
        }
    }

    /** Writes these bits after those of another writer. */
    public void appendTo(BitWriter other) {
        for (int at = 0; at < position; at += Integer.SIZE) {
            int count = Math.min(Integer.SIZE, position - at);
            other.write((long) LONGS.get(bytes, at >> 3) >>> Long.SIZE - count, count);
        }
    }

    /** Copies the bits into exactly {@code size} bytes, padded with zeros. */
    public void copyTo(byte[] out, int at, int size) {
        int used = position + 7 >> 3;
        if (used > size) {
            throw new IllegalStateException(position + " bits do not fit " + size + " bytes");
        }
        System.arraycopy(bytes, 0, out, at, used);
        Arrays.fill(out, at + used, at + size, (byte) 0);
    }

    /** Writes the bits, padded to whole bytes, and returns how many those are. */
    public int writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, position + 7 >> 3);
        return position + 7 >> 3;
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, position + 7 >> 3);
    }
}
