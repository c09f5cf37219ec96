package io.fevq.codec.minimal;

/** Reads a bit string. The methods have the names that the format gives its codes. */
public final class Bits {
    private final byte[] data;
    private int position;

    public Bits(byte[] data) {
        this.data = data;
    }

    public static int length(long value) {
        return 64 - Long.numberOfLeadingZeros(value);
    }

    public boolean hasMore() {
        return position < 8L * data.length;
    }

    public int left() {
        return 8 * data.length - position;
    }

    public boolean flag() {
        Bytes.require(hasMore(), "another bit");
        boolean set = (data[position / 8] >> (7 - position % 8) & 1) == 1;
        position++;
        return set;
    }

    public long bits(int count) {
        long value = 0;
        for (int i = 0; i < count; i++) {
            value = 2 * value + (flag() ? 1 : 0);
        }
        return value;
    }

    int twosComplement(int count) {
        return (int) bits(count) << (32 - count) >> (32 - count);
    }

    public double f64() {
        return Double.longBitsToDouble(bits(64));
    }

    public int u() {
        return Math.toIntExact(u(0));
    }

    public long u(int order) {
        int n = zeros();
        long high = (1L << n) + bits(n) - 1;
        return (high << order) + bits(order);
    }

    public int s() {
        return Math.toIntExact(s(0));
    }

    public long s(int order) {
        return signed(u(order));
    }

    public long wide() {
        int n = (int) bits(7);
        return n == 0 ? 0 : (1L << (n - 1)) + bits(n - 1);
    }

    public long wides() {
        return signed(wide());
    }

    /** Reads a string of {@code bits(8)}. */
    public byte[] bytes(long count) {
        byte[] bytes = new byte[Math.toIntExact(count)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) bits(8);
        }
        return bytes;
    }

    public long[] list(int count) {
        int order = u();
        long[] values = new long[count];
        for (int i = 0; i < count; i++) {
            values[i] = s(order);
        }
        return values;
    }

    long[] rice(int count) {
        int order = u();
        long[] values = new long[count];
        for (int i = 0; i < count; i++) {
            long high = zeros();
            values[i] = signed((high << order) + bits(order));
        }
        return values;
    }

    public int zeros() {
        int count = 0;
        while (!flag()) {
            count++;
        }
        return count;
    }

    private static long signed(long z) {
        return z % 2 == 0 ? z >>> 1 : -1 - (z >>> 1);
    }
}
