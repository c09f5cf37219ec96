package io.fevq.formats.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.fevq.formats.io.Input;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.regex.Pattern;

/** The chunks around a WAV file's samples: where they start when the header does not say, and those that name frames. */
final class WavChunks {
    static final int HEADER_BYTES = 8;

    /** What recorders append to a stream whose header they cannot go back to. */
    private static final Set<String> TRAILERS = Set.of("LIST", "cue ", "id3 ", "ID3 ");

    /** What taggers append without a chunk around it, or in one that was cut short. */
    private static final Pattern APPENDED = Pattern.compile("(?s).?(ID3|id3 |TAG|APETAGEX|LIST|cue |RIFF)");

    /** Fewer stray bytes after the samples are carried as they are. */
    private static final int LEAST_STRAY_BYTES = 256;

    private static final int MAX_TRAILER_BYTES = 1 << 16;

    /** Where a Broadcast Wave chunk has the time of the first frame, in frames. */
    private static final int TIME_REFERENCE = 338;

    private static final int CUE_BYTES = 24;

    private WavChunks() {}

    static String tag(ByteBuffer bytes, int at) {
        return ISO_8859_1.decode(bytes.slice(at, 4)).toString();
    }

    /** The size of the chunk at a place, without its header and its pad byte. */
    static long size(ByteBuffer bytes, int at) {
        return Integer.toUnsignedLong(bytes.getInt(at + 4));
    }

    /** Whether a printable tag stands at a place, with a size that the file has room for. */
    static boolean startAt(Input input, long at, ByteOrder order) throws IOException {
        long room = input.size() - at - HEADER_BYTES;
        if (room < 0) {
            return false;
        }
        ByteBuffer chunk = input.read(at, HEADER_BYTES, "a chunk").order(order);
        return tag(chunk, 0).matches("\\w[ -~]{3}") && size(chunk, 0) <= room;
    }

    /** Whether the file ends before its samples should, or goes on after them with what can only be more samples. */
    static boolean contradict(Input input, WavHeader header) throws IOException {
        long left = input.size() - header.start() - header.claimed();
        if (header.claimed() < 0 || left < LEAST_STRAY_BYTES) {
            return header.claimed() < 0 || left < 0;
        }
        long end = input.size() - left;
        String next =
                ISO_8859_1.decode(input.read(end, 2 * HEADER_BYTES, "a chunk")).toString();
        return !startAt(input, end, header.order())
                && !startAt(input, end + 1, header.order())
                && !APPENDED.matcher(next).lookingAt()
                && !isPadding(input, end);
    }

    private static boolean isPadding(Input input, long from) throws IOException {
        return input.size() - from <= MAX_TRAILER_BYTES
                && input.read(from, (int) (input.size() - from), "its end")
                        .equals(ByteBuffer.allocate((int) (input.size() - from)));
    }

    /** Where samples of unknown size end: at the end of the file, or before the chunks that fill it exactly. */
    static long endOfStream(Input input, long start, ByteOrder order) throws IOException {
        int length = (int) Math.min(input.size() - start, MAX_TRAILER_BYTES);
        ByteBuffer tail =
                input.read(input.size() - length, length, "the samples").order(order);
        int end = length;
        for (int at = length - HEADER_BYTES; at >= 0; at--) {
            long size = size(tail, at);
            int room = end - at - HEADER_BYTES;
            if ((size == room || size + size % 2 == room) && TRAILERS.contains(tag(tail, at))) {
                end = at;
            }
        }
        return input.size() - length + end;
    }

    /** Makes the chunks from a place on true of a cut, at their size. Cue points outside it go, and so do a sampler's loops. */
    static void follow(ByteBuffer chunks, int from, long firstFrame, long frames) {
        for (long next = from; next + HEADER_BYTES <= chunks.limit(); ) {
            int at = (int) next;
            long size = size(chunks, at);
            if (size > chunks.limit() - at - HEADER_BYTES) {
                return;
            }
            ByteBuffer body = chunks.slice(at + HEADER_BYTES, (int) size).order(chunks.order());
            String tag = tag(chunks, at);
            if (tag.equals("bext") && size >= TIME_REFERENCE + Long.BYTES) {
                body.putLong(TIME_REFERENCE, body.getLong(TIME_REFERENCE) + firstFrame);
            } else if (tag.equals("cue ") && size >= Integer.BYTES) {
                moveCues(body, firstFrame, frames);
            } else if (tag.equals("smpl")) {
                chunks.put(at, "JUNK".getBytes(ISO_8859_1));
            }
            next += HEADER_BYTES + size + size % 2;
        }
    }

    /** A point's second field is its place in playing order, and its last is its frame. */
    private static void moveCues(ByteBuffer body, long firstFrame, long frames) {
        int count = Math.min(body.getInt(0), (body.limit() - Integer.BYTES) / CUE_BYTES);
        byte[] point = new byte[CUE_BYTES];
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int at = Integer.BYTES + i * CUE_BYTES;
            long frame = Integer.toUnsignedLong(body.getInt(at + 20)) - firstFrame;
            if (frame >= 0 && frame < frames) {
                body.putInt(at + 4, (int) frame).putInt(at + 20, (int) frame).get(at, point);
                body.put(Integer.BYTES + kept++ * CUE_BYTES, point);
            }
        }
        body.putInt(0, kept);
    }
}
