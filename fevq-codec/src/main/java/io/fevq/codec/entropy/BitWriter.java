package io.fevq.codec.entropy;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** A growing string of bits, each byte filled from its lowest bit. */
public final class BitWriter {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

    static final int MAX_ORDER = 50;

    private byte[] bytes = new byte[64];
    private int position;

    /** The bits of the unfinished byte. */
    private long pending;

    public void clear() {
        position = 0;
        pending = 0;
    }

    /** Forgets everything after the given bit. */
    public void truncate(int bits) {
        pending = bytes[bits >> 3] & (1 << (bits & 7)) - 1;
        bytes[bits >> 3] = (byte) pending;
        position = bits;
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
        long word = pending | (value & (1L << count) - 1) << (position & 7);
        LONGS.set(bytes, at, word);
        pending = word >>> ((position & 7) + count & ~7);
        position += count;
    }

    public void flag(boolean value) {
        write(value ? 1 : 0, 1);
    }

    public void float32(float value) {
        write(Float.floatToRawIntBits(value), 32);
    }

    public void float64(double value) {
        long bits = Double.doubleToRawLongBits(value);
        write(bits, 32);
        write(bits >>> 32, 32);
    }

    /** The Exp-Golomb code of a number under 2^55: n zeros, a one, then the low n bits of value + 1. */
    public void unsigned(long value) {
        int width = 63 - Long.numberOfLeadingZeros(value + 1);
        write(1L << width, width + 1);
        write(value + 1, width);
    }

    /** The Exp-Golomb code of 0, -1, 1, -2, ... counted from 0. */
    public void signed(long value) {
        unsigned(zigzag(value));
    }

    /** Like {@link #signed}, with the low {@code order} bits of the count sent as they are. */
    public void signed(long value, int order) {
        unsigned(zigzag(value) >>> order);
        write(zigzag(value), order);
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
            write(zigzag(value) << 1 | 1, order + 1);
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

    /** Writes pieces from the last to the first. Each is at most 56 bits, above a length of six bits. */
    void writeBackwards(long[] pieces, int count) {
        int needed = (position >> 3) + 7 * count + 2 * Long.BYTES;
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * needed);
        }
        byte[] target = bytes;
        long word = pending;
        int at = position >> 3;
        int held = position & 7;
        for (int i = count - 1; i >= 0; i--) {
            word |= pieces[i] >>> 6 << held;
            held += (int) pieces[i] & 63;
            LONGS.set(target, at, word);
            word >>>= held & ~7;
            at += held >> 3;
            held &= 7;
        }
        pending = word;
        position = 8 * at + held;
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

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, position + 7 >> 3);
    }
}
