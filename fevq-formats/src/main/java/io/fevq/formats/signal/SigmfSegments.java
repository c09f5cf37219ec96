package io.fevq.formats.signal;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A recording's captures and annotations, made true of a cut. Their starts then count from the cut, as the reference reader takes
 * them, and {@code core:global_index} tells where each capture lay before.
 *
 * @param captures each with its fields' values as they are written
 * @param offset the recording's {@code core:offset}
 * @param sampleRate zero if it is not known
 */
record SigmfSegments(
        List<Map<String, String>> captures, List<Map<String, String>> annotations, long offset, double sampleRate) {
    private static final String START = "core:sample_start";
    private static final String COUNT = "core:sample_count";
    private static final String GLOBAL_INDEX = "core:global_index";
    private static final String TIME = "core:datetime";

    private static long number(Map<String, String> segment, String key, long absent) {
        String text = segment.getOrDefault(key, "");
        return text.matches("\\d{1,18}(\\.0+)?") ? new BigDecimal(text).longValue() : absent;
    }

    /** Where a segment starts in the data file. The specification counts from the offset, and many writers from zero. */
    private LongUnaryOperator inFile() {
        boolean absolute = Stream.concat(captures.stream(), annotations.stream())
                .allMatch(segment -> number(segment, START, 0) >= offset);
        return start -> absolute ? start - offset : start;
    }

    private long[] captureStarts() {
        return captures.stream()
                .mapToLong(capture -> number(capture, START, 0))
                .map(inFile())
                .sorted()
                .toArray();
    }

    List<Map<String, String>> capturesOf(long from, long to) {
        LongUnaryOperator inFile = inFile();
        long current = Arrays.stream(captureStarts())
                .filter(start -> start <= from)
                .max()
                .orElse(-1);
        List<Map<String, String>> kept = new ArrayList<>();
        if (current < 0) {
            kept.add(new TreeMap<>(Map.of(START, "0", GLOBAL_INDEX, Long.toString(offset + from))));
        }
        for (Map<String, String> capture : captures) {
            long start = inFile.applyAsLong(number(capture, START, 0));
            if (start == current || start > from && start < to) {
                long skipped = Math.max(0, from - start);
                Map<String, String> moved = new LinkedHashMap<>(capture);
                moved.put(START, Long.toString(start + skipped - from));
                moved.put(GLOBAL_INDEX, Long.toString(number(capture, GLOBAL_INDEX, offset + start) + skipped));
                moved.computeIfPresent(TIME, (key, time) -> skipped == 0 ? time : later(time, skipped));
                kept.add(moved);
            }
        }
        return kept;
    }

    /** A capture's time is that of its first sample, so it moves with that, or goes if it cannot. */
    private @Nullable String later(String time, long samples) {
        try {
            Instant start = OffsetDateTime.parse(time.replace("\"", "")).toInstant();
            return sampleRate > 0
                    ? '"'
                            + start.plusNanos(Math.round(1e9 * (double) samples / sampleRate))
                                    .toString()
                            + '"'
                    : null;
        } catch (DateTimeException unreadable) {
            return null;
        }
    }

    List<Map<String, String>> annotationsOf(long from, long to) {
        LongUnaryOperator inFile = inFile();
        long[] captureStarts = captureStarts();
        List<Map<String, String>> kept = new ArrayList<>();
        for (Map<String, String> annotation : annotations) {
            long start = inFile.applyAsLong(number(annotation, START, 0));
            long count = number(annotation, COUNT, -1);
            // Without a count it lasts to the end of its capture.
            int next = Arrays.binarySearch(captureStarts, start + 1);
            next = next < 0 ? ~next : next;
            long end = count >= 0 ? start + count : next < captureStarts.length ? captureStarts[next] : to;
            if (start < to && (end > from || start >= from)) {
                Map<String, String> moved = new LinkedHashMap<>(annotation);
                moved.put(START, Long.toString(Math.max(start, from) - from));
                if (count >= 0) {
                    moved.put(COUNT, Long.toString(Math.min(end, to) - Math.max(start, from)));
                }
                kept.add(moved);
            }
        }
        return kept;
    }

    static String json(List<Map<String, String>> segments) {
        return segments.isEmpty()
                ? "[]"
                : segments.stream()
                        .map(segment -> segment.entrySet().stream()
                                .map(field -> SigmfMeta.quoted(field.getKey()) + ": " + field.getValue())
                                .collect(Collectors.joining(", ", "{", "}")))
                        .collect(Collectors.joining(",\n        ", "[\n        ", "\n    ]"));
    }
}
