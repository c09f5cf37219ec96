package io.fevq.formats.signal;

import static io.fevq.formats.signal.WavChunks.tag;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.DataType;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Packing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a RIFF, RIFX or RF64 file says before its samples.
 *
 * @param padding the low bits of each sample that the format calls unused
 * @param start where the samples start
 * @param claimed their size in bytes, or -1 where a recorder never came back to fill it in
 * @param ds64 where RF64's sizes stand, or zero
 * @param fact where the count of frames stands, or zero
 */
record WavHeader(
        ByteOrder order, DataType type, int channels, int padding, long start, long claimed, long ds64, long fact) {
    static final int MAX_BYTES = 1 << 26;
    static final int RIFF_BYTES = 12;
    private static final int MAX_CHUNKS = 1 << 16;
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final long UNKNOWN = 0xFFFF_FFFFL;

    /** What SoX and arecord write into a pipe is this size or a little more. */
    private static final long NEARLY_2_GIB = 0x7FFF_0000L;

    private static final long NEARLY_4_GIB = 0xFFFF_0000L;

    static WavHeader read(Input input) throws IOException {
        ByteBuffer riff = input.read(0, RIFF_BYTES, "the RIFF header");
        String kind = tag(riff, 0);
        if (!List.of("RIFF", "RIFX", "RF64", "BW64").contains(kind)
                || !tag(riff, 8).equals("WAVE")) {
            throw input.fault(0, "not a WAV file: it does not start with RIFF, RIFX or RF64, and WAVE");
        }
        ByteOrder order = kind.equals("RIFX") ? BIG_ENDIAN : LITTLE_ENDIAN;
        Map<String, Long> starts = new HashMap<>();
        long formatSize = 0;
        long at = RIFF_BYTES;
        for (int chunks = 0; chunks < MAX_CHUNKS && at <= MAX_BYTES - 8; chunks++) {
            ByteBuffer chunk = input.read(at, 8, "the data chunk").order(order);
            long size = WavChunks.size(chunk, 0);
            if (tag(chunk, 0).equals("data")) {
                long ds64 = starts.getOrDefault("ds64", 0L);
                return of(
                        input,
                        order,
                        starts,
                        formatSize,
                        at + 8,
                        claimed(input, order, at, WavChunks.size(riff.order(order), 0), size, ds64));
            }
            input.require(at + 8, size, "the chunk \"" + tag(chunk, 0) + "\"");
            if (size >= (tag(chunk, 0).equals("ds64") ? 24 : 4)
                    && starts.putIfAbsent(tag(chunk, 0), at + 8) == null
                    && tag(chunk, 0).equals("fmt ")) {
                formatSize = size;
            }
            at += 8 + size + size % 2;
        }
        throw input.fault(at, "over " + MAX_CHUNKS + " chunks or " + MAX_BYTES + " bytes come before the samples");
    }

    private static long claimed(Input input, ByteOrder order, long at, long riffSize, long dataSize, long ds64)
            throws IOException {
        ByteBuffer wide = ds64 > 0 && dataSize == UNKNOWN ? input.read(ds64, 16, "the ds64 chunk") : null;
        long whole = wide != null ? wide.getLong(0) : riffSize;
        long size = wide != null ? wide.getLong(8) : dataSize;
        long end = at + WavChunks.HEADER_BYTES + size + size % 2;
        boolean suspect = wide == null && (size >= NEARLY_4_GIB || size >= NEARLY_2_GIB && size <= 1L << 31);
        boolean placeholder = suspect && end != input.size() && !WavChunks.startAt(input, end, order);
        return placeholder || size == 0 && (whole <= at || whole == UNKNOWN) ? -1 : size;
    }

    private static WavHeader of(
            Input input, ByteOrder order, Map<String, Long> starts, long formatSize, long start, long claimed)
            throws IOException {
        if (formatSize < 16) {
            throw input.fault(start - 8, "no whole fmt chunk comes before the samples");
        }
        long at = starts.getOrDefault("fmt ", 0L);
        ByteBuffer format =
                input.read(at, (int) Math.min(formatSize, 40), "the fmt chunk").order(order);
        boolean extensible = format.getChar(0) == EXTENSIBLE && formatSize >= 40;
        // In a big-endian file the subformat's code may be in either half of its first field.
        int code = extensible ? format.getChar(24) | format.getChar(26) : format.getChar(0);
        if (code != PCM && code != FLOAT) {
            throw input.fault(
                    at,
                    "its samples are "
                            + (code == 6
                                    ? "A-law"
                                    : code == 7 ? "mu-law" : "in the compressed format 0x" + Integer.toHexString(code))
                            + "; convert them to PCM or float first");
        }
        int channels = format.getChar(2);
        int frame = format.getChar(12);
        int bits = channels == 0 || frame % channels != 0 ? 0 : 8 * frame / channels;
        int valid = extensible && format.getChar(18) > 0 ? format.getChar(18) : format.getChar(14);
        if (bits == 0 || bits > 64 || valid == 0 || valid > bits || code == FLOAT && bits != 32 && bits != 64) {
            throw input.fault(
                    at, "frames of " + frame + " bytes cannot hold " + channels + " channels of " + valid + " bits");
        }
        return new WavHeader(
                order,
                DataType.of(code == FLOAT ? DataType.Kind.FLOAT : DataType.Kind.SIGNED, bits),
                channels,
                code == FLOAT ? 0 : bits - valid,
                start,
                claimed,
                starts.getOrDefault("ds64", 0L),
                starts.getOrDefault("fact", 0L));
    }

    int frameBytes() {
        return channels * type.bits() / 8;
    }

    /** Eight-bit samples are unsigned. */
    Packing packing(boolean padded) {
        return new Packing(type.bits() / 8, order == BIG_ENDIAN, type.bits() == 8, padded ? padding : 0);
    }

    /** Corrects the sizes in a copy of the header for another number of frames, and returns whether they fit its fields. */
    boolean resize(byte[] bytes, long frames, long fileBytes) {
        ByteBuffer header = ByteBuffer.wrap(bytes).order(order);
        boolean wide = ds64 > 0;
        header.putInt(4, (int) (wide ? UNKNOWN : fileBytes - 8))
                .putInt((int) start - 4, (int) (wide ? UNKNOWN : frames * frameBytes()));
        if (wide) {
            header.putLong((int) ds64, fileBytes - 8)
                    .putLong((int) ds64 + 8, frames * frameBytes())
                    .putLong((int) ds64 + 16, frames);
        }
        if (fact > 0) {
            header.putInt((int) fact, (int) Math.min(frames, UNKNOWN));
        }
        return wide || fileBytes - 8 <= UNKNOWN;
    }

    /** Marks the sizes in a copy of the header as unknown, as a stream's are. */
    void forgetSizes(byte[] bytes) {
        ByteBuffer.wrap(bytes).putInt(4, (int) UNKNOWN).putInt((int) start - 4, (int) UNKNOWN);
    }
}
