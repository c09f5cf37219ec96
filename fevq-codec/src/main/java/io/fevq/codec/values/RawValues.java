package io.fevq.codec.values;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.kernel.ScalarKernels;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** A reusable buffer of values in their stored type, and the conversions to and from {@link ValueBuffer}. */
public final class RawValues {
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

    private final DataType.Kind kind;
    private final int size;
    private final byte[] bytes;
    private final FloatBuffer floats;
    private final DoubleBuffer doubles;

    public RawValues(DataType type, int capacity) {
        kind = type.valueType().kind();
        size = type.valueType().bits() / 8;
        bytes = new byte[capacity * size + Long.BYTES];
        floats = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asFloatBuffer();
        doubles = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asDoubleBuffer();
    }

    /** The nearest value that the type can hold; NaN if it is an integer type that cannot hold the value. */
    public static double asStored(DataType type, double value) {
        RawValues raw = new RawValues(type, 1);
        ValueBuffer samples = new ValueBuffer(type, 1, ScalarKernels.INSTANCE);
        samples.resetWide(1)[0] = value;
        raw.store(samples, 0, 0, 1);
        samples.reset(1);
        raw.load(0, samples, 0, 1);
        double stored = samples.get(0);
        boolean held = type.isInteger() ? stored == value : Math.abs(stored - value) <= Math.abs(value) / 128;
        return held ? stored : Double.NaN;
    }

    public byte[] bytes() {
        return bytes;
    }

    public int valueBytes() {
        return size;
    }

    /** Fills the buffer, from index {@code at}, with a source's values from {@code first} on. */
    public void read(ArraySource source, long first, int at, int count) throws IOException {
        source.read(first * size, bytes, at * size, count * size);
    }

    /** The bits of a value. */
    public long pattern(int index) {
        return (long) LONGS.get(bytes, index * size) & -1L >>> -8 * size;
    }

    /** Sets the bits of the values from {@code from} up to {@code to}. */
    public void fill(int from, int to, long pattern) {
        int start = from * size;
        int length = (to - from) * size;
        for (int i = 0; i < Math.min(size, length); i++) {
            bytes[start + i] = (byte) (pattern >>> 8 * i);
        }
        for (int done = size; done < length; done *= 2) {
            System.arraycopy(bytes, start, bytes, start + done, Math.min(done, length - done));
        }
    }

    /** Copies out the bits of some values. */
    public void loadPatterns(int from, long[] patterns, int to, int count) {
        for (int i = 0; i < count; i++) {
            patterns[to + i] = pattern(from + i);
        }
    }

    public void storePatterns(long[] patterns, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            setPattern(to + i, patterns[from + i]);
        }
    }

    public void setPattern(int index, long pattern) {
        if (size == Integer.BYTES) {
            INTS.set(bytes, index * size, (int) pattern);
        } else if (size == Long.BYTES) {
            LONGS.set(bytes, index * size, pattern);
        } else {
            for (int b = 0; b < size; b++) {
                bytes[index * size + b] = (byte) (pattern >> 8 * b);
            }
        }
    }

    /** The bits that stand for a lost value: a NaN, or zero for integers. */
    public long lostPattern() {
        if (isByteFloat()) {
            return ByteFloats.NAN;
        }
        if (kind == DataType.Kind.FLOAT) {
            return size == 2 ? 0x7E00 : size == 4 ? 0x7FC0_0000 : 0x7FF8L << 48;
        }
        return kind == DataType.Kind.BRAIN_FLOAT ? 0x7FC0 : 0;
    }

    /** Converts values into samples that were just {@link ValueBuffer#reset}. */
    public void load(int from, ValueBuffer samples, int to, int count) {
        if (samples.isWide()) {
            loadWide(from, samples.wide, to, count);
        } else if (kind == DataType.Kind.FLOAT && size == 4) {
            floats.get(from, samples.narrow, to, count);
        } else if (isByteFloat()) {
            ByteFloats type = ByteFloats.of(kind);
            for (int i = 0; i < count; i++) {
                samples.narrow[to + i] = type.value(bytes[from + i]);
            }
        } else if (kind == DataType.Kind.FLOAT || kind == DataType.Kind.BRAIN_FLOAT) {
            boolean brain = kind == DataType.Kind.BRAIN_FLOAT;
            float[] out = samples.narrow;
            for (int i = 0; i < count; i++) {
                int bits = (short) SHORTS.get(bytes, 2 * (from + i));
                out[to + i] = brain ? HalfFloats.fromBrain(bits) : HalfFloats.fromHalf(bits);
            }
        } else {
            float[] out = samples.narrow;
            for (int i = 0; i < count; i++) {
                out[to + i] = (float) (int) integer(from + i);
            }
        }
    }

    private boolean isByteFloat() {
        return size == 1 && (kind == DataType.Kind.FLOAT || kind == DataType.Kind.BRAIN_FLOAT);
    }

    private void loadWide(int from, double[] out, int to, int count) {
        if (kind == DataType.Kind.FLOAT) {
            doubles.get(from, out, to, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            long value = integer(from + i);
            boolean wrapped = kind == DataType.Kind.UNSIGNED && value < 0;
            out[to + i] = wrapped ? 2 * (double) (value >>> 1 | value & 1) : (double) value;
        }
    }

    private long integer(int index) {
        long high = (long) LONGS.get(bytes, index * size) << -8 * size;
        return kind == DataType.Kind.SIGNED ? high >> -8 * size : high >>> -8 * size;
    }

    /** Rounds samples to the type, clamping finite ones to its range. */
    public void store(ValueBuffer samples, int from, int to, int count) {
        if (kind == DataType.Kind.SIGNED || kind == DataType.Kind.UNSIGNED) {
            storeIntegers(samples, from, to, count);
        } else if (isByteFloat()) {
            ByteFloats type = ByteFloats.of(kind);
            for (int i = 0; i < count; i++) {
                bytes[to + i] = (byte) type.pattern(samples.get(from + i));
            }
        } else if (size == 8) {
            doubles.put(to, samples.wide, from, count);
        } else if (size == 2) {
            boolean brain = kind == DataType.Kind.BRAIN_FLOAT;
            for (int i = 0; i < count; i++) {
                float value = samples.getFloat(from + i);
                SHORTS.set(bytes, 2 * (to + i), brain ? HalfFloats.toBrain(value) : HalfFloats.toHalf(value));
            }
        } else if (samples.isWide()) {
            for (int i = 0; i < count; i++) {
                floats.put(to + i, samples.getFloat(from + i));
            }
        } else {
            floats.put(to, samples.narrow, from, count);
        }
    }

    private void storeIntegers(ValueBuffer samples, int from, int to, int count) {
        boolean signed = kind == DataType.Kind.SIGNED;
        long most = size == 8 ? Long.MAX_VALUE : (1L << 8 * size - (signed ? 1 : 0)) - 1;
        long least = signed ? -most - 1 : 0;
        for (int i = 0; i < count; i++) {
            double rounded = Math.rint(samples.get(from + i));
            long value = Math.min(Math.max((long) rounded, least), most);
            int at = (to + i) * size;
            if (size == 2) {
                SHORTS.set(bytes, at, (short) value);
            } else if (size == 8) {
                LONGS.set(bytes, at, !signed && rounded >= 0x1p63 ? (long) (rounded - 0x1p63) + Long.MIN_VALUE : value);
            } else {
                for (int b = 0; b < size; b++) {
                    bytes[at + b] = (byte) (value >> 8 * b);
                }
            }
        }
    }
}
