package io.fevq.formats.tensor;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.codec.DataType;
import io.fevq.formats.io.Input;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a .npy file, versions 1.0 to 3.0.
 *
 * @param descr NumPy's type string; empty for a structured type
 * @param size the header's length, which is where the data starts
 */
record NpyHeader(String descr, boolean fortran, long[] shape, long size) {
    static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};

    private static final int MAX_TEXT = 1 << 20;
    private static final int ALIGNMENT = 64;
    private static final String OPAQUE = "numpy:";
    private static final Pattern DESCR = Pattern.compile("[<>|=]?([a-zA-Z])([0-9]{0,8})(\\[\\w{1,16}])?");

    static NpyHeader read(Input input) throws IOException {
        if (!input.startsWith(MAGIC)) {
            throw input.fault(0, "not a .npy file: it does not start with NumPy's mark");
        }
        int version = input.read(6, 2, "the version").get() & 0xFF;
        if (version < 1 || version > 3) {
            throw input.fault(6, ".npy version " + version + " is unknown; 1 to 3 are read");
        }
        int start = version == 1 ? 10 : 12;
        ByteBuffer field = input.read(8, start - 8, "the header's length");
        long length = version == 1 ? field.getChar() : Integer.toUnsignedLong(field.getInt());
        input.require(start, length, "the header");
        if (length > MAX_TEXT) {
            throw input.fault(8, "the header has " + length + " bytes, and the limit is " + MAX_TEXT);
        }
        String text =
                new String(input.read(start, (int) length, "the header").array(), version == 3 ? UTF_8 : ISO_8859_1);
        try {
            if (PythonLiteral.parse(text) instanceof Map<?, ?> fields
                    && fields.get("fortran_order") instanceof Boolean fortran
                    && fields.get("shape") instanceof List<?> lengths
                    && fields.containsKey("descr")) {
                long[] shape = new long[lengths.size()];
                Arrays.setAll(shape, axis -> lengths.get(axis) instanceof Long number ? number : -1);
                return new NpyHeader(
                        fields.get("descr") instanceof String descr ? descr : "", fortran, shape, start + length);
            }
        } catch (IllegalArgumentException invalid) {
            throw input.fault(start, "the header cannot be read: " + invalid.getMessage());
        }
        throw input.fault(start, "the header lacks a valid descr, fortran_order or shape");
    }

    /** What the array holds if that is not numbers, booleans or times. */
    Optional<String> otherContent() {
        Matcher parts = DESCR.matcher(descr);
        char kind = parts.matches() ? parts.group(1).charAt(0) : '?';
        return Optional.ofNullable(
                descr.isEmpty()
                        ? "structured records"
                        : switch (kind) {
                            case 'O' -> "Python objects, which fevq never unpickles";
                            case 'U', 'S', 'a' -> "text (" + descr + ")";
                            case 'V' -> "raw records (" + descr + ")";
                            default -> type().isPresent() ? null : "the unknown type " + descr;
                        });
    }

    /** The element type, if elements have a fixed size. */
    Optional<DataType> type() {
        Matcher parts = DESCR.matcher(descr);
        if (!parts.matches() || parts.group(2).isEmpty()) {
            return Optional.empty();
        }
        char kind = parts.group(1).charAt(0);
        long bits = Long.parseLong(parts.group(2)) * (kind == 'U' ? 32 : 8);
        boolean usual = Long.bitCount(bits) == 1 && bits <= 64;
        if (bits == 0 || bits > 1 << 24 || "biufcmMSaUV".indexOf(kind) < 0) {
            return Optional.empty();
        }
        return Optional.of(
                kind == 'b' && bits == 8
                        ? DataType.BOOL
                        : kind == 'f' && usual && bits > 8
                                ? DataType.of(DataType.Kind.FLOAT, (int) bits)
                                : kind == 'i' && usual
                                        ? DataType.of(DataType.Kind.SIGNED, (int) bits)
                                        : kind == 'u' && usual
                                                ? DataType.of(DataType.Kind.UNSIGNED, (int) bits)
                                                : kind == 'c' && (bits == 64 || bits == 128)
                                                        ? DataType.of(DataType.Kind.COMPLEX, (int) bits)
                                                        : DataType.opaque(OPAQUE + descr, (int) bits));
    }

    /** NumPy's type string for a type, if it has one. */
    static Optional<String> descrOf(DataType type, boolean bigEndian) {
        String size = Integer.toString(type.bits() / 8);
        String order = type.bits() == 8 ? "|" : bigEndian ? ">" : "<";
        String kept = type.name().startsWith(OPAQUE) ? type.name().substring(OPAQUE.length()) : "";
        return Optional.ofNullable(
                switch (type.kind()) {
                    case FLOAT -> order + "f" + size;
                    case SIGNED -> order + "i" + size;
                    case UNSIGNED -> order + "u" + size;
                    case COMPLEX -> order + "c" + size;
                    case BRAIN_FLOAT -> null;
                    case OPAQUE ->
                        type.equals(DataType.BOOL)
                                ? "|b1"
                                : new NpyHeader(kept, false, new long[0], 0)
                                                .type()
                                                .equals(Optional.of(type))
                                        ? kept
                                        : null;
                });
    }

    static byte[] bytes(String descr, boolean fortran, long[] shape) {
        StringJoiner lengths = new StringJoiner(", ", "(", shape.length == 1 ? ",)" : ")");
        Arrays.stream(shape).forEach(length -> lengths.add(Long.toString(length)));
        String text = "{'descr': '" + descr + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': "
                + lengths + ", }";
        String padded = text + " ".repeat(ALIGNMENT - 1 - (10 + text.length()) % ALIGNMENT) + "\n";
        return ByteBuffer.allocate(10 + padded.length())
                .order(LITTLE_ENDIAN)
                .put(MAGIC)
                .put((byte) 1)
                .put((byte) 0)
                .putShort((short) padded.length())
                .put(padded.getBytes(US_ASCII))
                .array();
    }
}
