package io.fevq.formats.io;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import java.io.IOException;
import java.io.OutputStream;

/**
 * How a file's values differ from the little-endian, two's-complement ones that fevq works on.
 *
 * @param size the bytes in a value
 * @param offset whether integers are unsigned, with silence in the middle of their range
 * @param padding how many low bits of an integer are always zero
 */
public record Packing(int size, boolean bigEndian, boolean offset, int padding) {
    public static Packing of(DataType type, boolean bigEndian) {
        return type.isNumeric()
                ? new Packing(type.valueType().bits() / 8, bigEndian, false, 0)
                : new Packing(1, false, false, 0);
    }

    /** Turns whole values as the file has them into fevq's, in place. */
    void unpack(byte[] bytes, int from, int length) {
        swap(bytes, from, length);
        flip(bytes, from, length);
        for (int at = from; padding > 0 && at < from + length; at += size) {
            put(bytes, at, get(bytes, at) >> padding);
        }
    }

    private void pack(byte[] bytes, int length) {
        long most = Long.MAX_VALUE >> 64 - 8 * size + padding;
        for (int at = 0; padding > 0 && at < length; at += size) {
            put(bytes, at, Math.min(Math.max(get(bytes, at), ~most), most) << padding);
        }
        flip(bytes, 0, length);
        swap(bytes, 0, length);
    }

    private void swap(byte[] bytes, int from, int length) {
        for (int value = from; bigEndian && value < from + length; value += size) {
            for (int low = value, high = value + size - 1; low < high; low++, high--) {
                byte kept = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = kept;
            }
        }
    }

    private void flip(byte[] bytes, int from, int length) {
        for (int top = from + size - 1; offset && top < from + length; top += size) {
            bytes[top] ^= Byte.MIN_VALUE;
        }
    }

    public long get(byte[] bytes, int at) {
        long value = bytes[at + size - 1];
        for (int i = size - 2; i >= 0; i--) {
            value = value << 8 | bytes[at + i] & 0xFF;
        }
        return value;
    }

    private void put(byte[] bytes, int at, long value) {
        for (int i = 0; i < size; i++) {
            bytes[at + i] = (byte) (value >> 8 * i);
        }
    }

    /** Writes all of an array as the file has it. */
    public void transfer(ArraySource array, OutputStream out) throws IOException {
        array.transferTo(
                0,
                array.info().bytes(),
                bigEndian || offset || padding > 0 ? new Pieces(out, size, size << 13, this::pack) : out);
    }
}
