package io.fevq.codec.bits;

/** Reads what a {@link BitWriter} wrote, and refuses to run past the end. */
public final class BitReader {
    private static final String OVERRUN = "its fields run past its end";

    /** A private copy with room after the end, so that the entropy decoder need not check each read. */
    private byte[] bytes = new byte[0];

    private int position;
    private int limit;

    public BitReader() {}

    public BitReader(byte[] source) {
        open(source, 0, source.length, 0);
    }

    /** Starts on a copy of the bytes. The entropy decoder may read {@code overrun} bytes past them. */
    public void open(byte[] source, int at, int size, int overrun) {
        if (bytes.length < size + overrun + 16) {
            bytes = new byte[size + overrun + 16];
        }
        System.arraycopy(source, at, bytes, 0, size);
        position = 0;
        limit = 8 * size;
    }

    /** The copy, for loops that read it by {@link #peek(byte[], int)} and then {@link #seek}. */
    public byte[] bytes() {
        return bytes;
    }

    public int position() {
        return position;
    }

    /** Moves to a bit, unchecked. */
    public void seek(int bit) {
        position = bit;
    }

    public int remaining() {
        return limit - position;
    }

    /** Reads at most 56 bits. */
    public long read(int count) {
        MalformedException.require(count <= limit - position, OVERRUN);
        long value = peek() >>> 1 >>> 63 - count;
        position += count;
        return value;
    }

    /** At least 57 bits from the position on, the first one highest. */
    public long peek() {
        return peek(bytes, position);
    }

    /** At least 57 bits, the first one highest. */
    public static long peek(byte[] bytes, int position) {
        return (long) BitWriter.LONGS.get(bytes, position >> 3) << (position & 7);
    }

    /** Refuses a position that {@link #seek} has moved past the end. */
    public void checkEnd() {
        MalformedException.require(position <= limit, OVERRUN);
    }

    public boolean flag() {
        return read(1) != 0;
    }

    /** Reads a finite float. */
    public float float32() {
        float value = Float.intBitsToFloat((int) read(32));
        MalformedException.require(Float.isFinite(value), "a number is not finite");
        return value;
    }

    /** Reads a finite double. */
    public double float64() {
        double value = Double.longBitsToDouble(read(32) << 32 | read(32));
        MalformedException.require(Double.isFinite(value), "a number is not finite");
        return value;
    }

    public long unsigned() {
        int width = Long.numberOfLeadingZeros(peek());
        MalformedException.require(width <= 55, "a number is too long");
        read(width);
        return read(width + 1) - 1;
    }

    /** Reads a number and checks that it lies between the bounds, both included. */
    public int unsigned(int least, int most, String what) {
        return within(unsigned(), least, most, what);
    }

    /** Reads what {@link BitWriter#unsigned(long, int)} wrote. */
    public long unsigned(int order) {
        return unsigned() << order | read(order);
    }

    /** Reads up to 64 bits. */
    public long bits(int count) {
        return count > Integer.SIZE ? read(count - Integer.SIZE) << Integer.SIZE | read(Integer.SIZE) : read(count);
    }

    /** Reads what {@link BitWriter#wide} wrote. */
    public long wide() {
        int length = within(read(7), 0, Long.SIZE, "a number's length");
        return length == 0 ? 0 : 1L << length - 1 | bits(length - 1);
    }

    public long wideSigned() {
        long count = wide();
        return count >>> 1 ^ -(count & 1);
    }

    public long signed(int order) {
        long count = unsigned(order);
        return count >>> 1 ^ -(count & 1);
    }

    /** Reads a number and checks its size. */
    public int signed(int most, String what) {
        return within(signed(0), -most, most, what);
    }

    /** Reads what {@link BitWriter#signedList} wrote. */
    public long[] signedList(int count) {
        int order = unsigned(0, BitWriter.MAX_ORDER, "a list's order");
        long[] values = new long[count];
        for (int i = 0; i < count; i++) {
            values[i] = signed(order);
        }
        return values;
    }

    /** Reads what {@link BitWriter#riceList} wrote. */
    public int[] riceList(int count) {
        int order = unsigned(0, 24, "a list's order");
        int[] values = new int[count];
        for (int i = 0; i < count; i++) {
            long high = 0;
            while (!flag()) {
                high++;
            }
            int number = within(high << order | read(order), 0, 1 << 24, "a list's entry");
            values[i] = number >>> 1 ^ -(number & 1);
        }
        return values;
    }

    public static int within(long value, int least, int most, String what) {
        if (value < least || value > most) {
            throw new MalformedException(what + " " + value + " is out of range");
        }
        return (int) value;
    }
}
