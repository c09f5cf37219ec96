package io.fevq.shaping;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;

/** Long numbers as limbs, the lowest first, and as bit strings, the highest bit first. */
final class Bits {
    /** Two limbs and a carry add up without overflow. */
    static final int LIMB = 62;

    static final long MASK = (1L << LIMB) - 1;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, BIG_ENDIAN);
    private static final double LN2 = StrictMath.log(2);

    private Bits() {}

    static double log2(double number) {
        return StrictMath.log(number) / LN2;
    }

    static double log2(BigInteger number) {
        int shift = Math.max(0, number.bitLength() - LIMB);
        long top = number.shiftRight(shift).longValue();
        return shift + (Long.bitCount(top) == 1 ? Long.numberOfTrailingZeros(top) : log2((double) top));
    }

    /** Reads at most a limb's bits. */
    static long read(byte[] bytes, long offset, int count) {
        int first = (int) (offset >> 3);
        if (count > 0 && first + 2 * Long.BYTES <= bytes.length) {
            int shift = (int) offset & 7;
            return ((long) LONGS.get(bytes, first) << shift | (bytes[first + Long.BYTES] & 0xFF) >> 8 - shift)
                    >>> -count;
        }
        long value = 0;
        for (long at = offset, end = offset + count; at < end; ) {
            int taken = (int) Math.min(8 - (at & 7), end - at);
            value = value << taken | bytes[(int) (at >> 3)] >> 8 - (int) (at & 7) - taken & (1 << taken) - 1;
            at += taken;
        }
        return value;
    }

    /** Writes the low bits of a value and leaves the bits around them alone. */
    static void write(byte[] bytes, long offset, int count, long value) {
        // No byte outside the field is touched, so threads may fill neighbouring ones.
        int index = (int) (offset >> 3);
        int left = count;
        int free = -(int) offset & 7;
        if (free > 0 && left > 0) {
            int taken = Math.min(free, left);
            int mask = (1 << taken) - 1 << free - taken;
            left -= taken;
            bytes[index] = (byte) (bytes[index] & ~mask | (int) (value >>> left) << free - taken & mask);
            index++;
        }
        for (; left >= 8; index++) {
            left -= 8;
            bytes[index] = (byte) (value >>> left);
        }
        if (left > 0) {
            bytes[index] = (byte) (bytes[index] & 0xFF >> left | (int) value << 8 - left);
        }
    }

    static void read(byte[] bytes, long offset, int count, long[] limbs) {
        for (int limb = 0, left = count; left > 0; limb++, left -= LIMB) {
            limbs[limb] = read(bytes, offset + Math.max(0, left - LIMB), Math.min(left, LIMB));
        }
    }

    /** Writes a number's low bits, and returns whether it has no others. Destroys the limbs. */
    static boolean write(byte[] bytes, long offset, int count, long[] limbs) {
        for (int limb = 0, left = count; left > 0; limb++, left -= LIMB) {
            write(bytes, offset + Math.max(0, left - LIMB), Math.min(left, LIMB), limbs[limb]);
            limbs[limb] >>>= Math.min(left, LIMB);
        }
        return isZero(limbs);
    }

    static boolean isZero(long[] limbs) {
        long any = 0;
        for (long limb : limbs) {
            any |= limb;
        }
        return any == 0;
    }

    static void split(BigInteger number, long[] limbs, int from, int count) {
        for (int limb = 0; limb < count; limb++) {
            limbs[from + limb] = number.shiftRight(LIMB * limb).longValue() & MASK;
        }
    }

    static BigInteger join(long[] limbs, int from, int count) {
        BigInteger number = BigInteger.ZERO;
        for (int limb = count - 1; limb >= 0; limb--) {
            number = number.shiftLeft(LIMB).add(BigInteger.valueOf(limbs[from + limb]));
        }
        return number;
    }
}
