package io.fevq.codec.file;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.DataType;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.bits.Varints;
import io.fevq.codec.layout.Layout;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One array in the header. Its model, mask and data follow one another in the body.
 *
 * @param exact whether it had to be stored exactly, rather than happening to fit
 * @param blockBytes the size of a block, or their mean if they are indexed; for a copy, the number of its original
 */
public record Entry(
        ArrayInfo info,
        boolean exact,
        Storage storage,
        long modelBytes,
        long maskBytes,
        long dataBytes,
        int blockBytes) {
    public static final int MAX_MODEL_BYTES = 1 << 26;

    public static final int MAX_BLOCK_BYTES = 1 << 26;
    private static final long MAX_SECTION = 1L << 56;

    /** This copy as it is read: under its own name, with the sections of its original. */
    public Entry as(Entry original) {
        return new Entry(
                info,
                exact,
                original.storage,
                original.modelBytes,
                original.maskBytes,
                original.dataBytes,
                original.blockBytes);
    }

    /** This entry in a file where so many others come before its own. */
    public Entry after(int others) {
        return storage == Storage.COPY ? new Entry(info, exact, storage, 0, 0, 0, blockBytes + others) : this;
    }

    boolean canCopy(Entry original) {
        return original.storage != Storage.COPY
                && info.type().equals(original.info.type())
                && Arrays.equals(info.shape(), original.info.shape());
    }

    public long bytes() {
        return modelBytes + maskBytes + dataBytes;
    }

    /** The most that {@link #write} can write for an array, none of whose sections is much larger than the array. */
    public static int sizeBound(ArrayInfo info) {
        long[] shape = info.shape();
        int size = 3 + Varints.length(info.type().bits()) + 4 * Varints.length(2 * info.bytes() + 100);
        for (long length : shape) {
            size += Varints.length(length);
        }
        return size;
    }

    void write(ByteArrayOutputStream out) {
        out.write(2 * storage.ordinal() + (exact ? 1 : 0));
        out.write(info.type().kind().ordinal());
        Varints.write(out, info.type().bits());
        long[] shape = info.shape();
        out.write(shape.length);
        for (long length : shape) {
            Varints.write(out, length);
        }
        Varints.write(out, modelBytes);
        Varints.write(out, maskBytes);
        Varints.write(out, dataBytes);
        Varints.write(out, blockBytes);
    }

    static void writeText(ArrayInfo info, ByteArrayOutputStream out) {
        Varints.writeString(out, info.name());
        Varints.writeString(out, info.note());
        if (!info.type().isNumeric()) {
            Varints.writeString(out, info.type().name());
        }
    }

    static Entry read(ByteBuffer in, ByteBuffer text, FormatVersion version) {
        int code = (int) Varints.read(in, 2L * Storage.last(version).ordinal() + 1, "the storage");
        DataType.Kind kind =
                DataType.Kind.values()[(int) Varints.read(in, DataType.Kind.values().length - 1, "the type")];
        int bits = (int) Varints.read(in, Integer.MAX_VALUE, "the element size");
        long[] shape = new long[(int) Varints.read(in, ArrayInfo.MAX_RANK, "the rank")];
        Arrays.setAll(shape, axis -> Varints.read(in));
        String name = Varints.readString(text);
        String note = Varints.readString(text);
        ArrayInfo info;
        try {
            DataType type = kind == DataType.Kind.OPAQUE
                    ? DataType.opaque(Varints.readString(text), bits)
                    : DataType.of(kind, bits);
            info = new ArrayInfo(name, type, shape).withNote(note);
        } catch (IllegalArgumentException invalid) {
            throw new MalformedException(String.valueOf(invalid.getMessage()));
        }
        Entry entry = new Entry(
                info,
                code % 2 == 1,
                Storage.values()[code / 2],
                Varints.read(in, MAX_MODEL_BYTES, "the model's size"),
                Varints.read(in, MAX_SECTION, "the mask's size"),
                Varints.read(in, MAX_SECTION, "the data's size"),
                (int) Varints.read(in, MAX_BLOCK_BYTES, "the block size"));
        MalformedException.require(entry.isConsistent(), "an array's sections do not match its shape");
        return entry;
    }

    private boolean isConsistent() {
        boolean bare = modelBytes == 0 && blockBytes == 0;
        boolean coded = info.type().isNumeric() && info.values() > 0;
        return switch (storage) {
            case VERBATIM -> bare && maskBytes == 0 && dataBytes == info.bytes();
            // DEFLATE expands by at most 1,032 to one.
            case DEFLATED -> bare && maskBytes == 0 && dataBytes >= info.bytes() / 1032;
            case CONSTANT ->
                bare && coded && dataBytes == info.type().valueType().bits() / 8;
            case BLOCKS -> coded && blockBytes > 0 && dataBytes > info.values() / (Layout.MAX_BLOCK_VALUES + 1);
            case INDEXED -> coded && dataBytes > info.values() / (Byte.SIZE * (Layout.MAX_BLOCK_VALUES + 1L));
            case COPY -> bytes() == 0;
        };
    }
}
