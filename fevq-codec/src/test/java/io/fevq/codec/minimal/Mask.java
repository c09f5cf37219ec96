package io.fevq.codec.minimal;

import io.fevq.codec.minimal.adaptive.NeighbourCode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The values that are kept apart from the data. */
final class Mask {
    private static final int CHUNK = 65_536;

    private final Long[] patterns;

    Mask(byte[] section, int values, Set<Feature> met) {
        patterns = new Long[values];
        if (section.length == 0) {
            return;
        }
        List<byte[]> chunks = Bytes.chunks(section, values, CHUNK);
        for (int i = 0; i < chunks.size(); i++) {
            if (chunks.get(i).length == 0) {
                met.add(Feature.EMPTY_MASK_CHUNK);
            } else if (chunks.get(i)[0] == 7) {
                readShape(new Bits(chunks.get(i)), i * CHUNK, met);
            } else {
                readChunk(new Bytes(Bytes.inflate(chunks.get(i))), i * CHUNK, met);
            }
        }
    }

    boolean covers(int index) {
        return patterns[index] != null;
    }

    void apply(long[] values) {
        for (int i = 0; i < values.length; i++) {
            if (covers(i)) {
                values[i] = patterns[i];
            }
        }
    }

    private void readChunk(Bytes in, int start, Set<Feature> met) {
        int runs = in.count();
        long[] choices = varints(in, in.count());
        long[] gaps = varints(in, runs);
        long[] lengths = varints(in, runs);
        long[] chosen = choices.length > 1 ? varints(in, runs) : new long[runs];
        met.add(choices.length > 1 ? Feature.SEVERAL_PATTERNS : Feature.MASK);
        int at = start;
        for (int run = 0; run < runs; run++) {
            at += (int) gaps[run];
            for (int i = 0; i <= lengths[run]; i++) {
                patterns[at++] = choices[(int) chosen[run]];
            }
        }
    }

    private void readShape(Bits in, int start, Set<Feature> met) {
        in.bits(8);
        int count = CHUNK - in.u();
        int width = in.u() + 1;
        long[] choices = new long[in.u() + 1];
        Arrays.setAll(choices, k -> in.wide());
        met.add(choices.length > 1 ? Feature.SHAPED_MASK_OF_SEVERAL_PATTERNS : Feature.SHAPED_MASK);
        int[] symbols = new NeighbourCode(choices.length + 1, width, 0, met).read(in, new boolean[count]);
        for (int i = 0; i < count; i++) {
            if (symbols[i] > 0) {
                patterns[start + i] = choices[symbols[i] - 1];
            }
        }
    }

    private static long[] varints(Bytes in, int count) {
        long[] values = new long[count];
        for (int i = 0; i < count; i++) {
            values[i] = in.varint();
        }
        return values;
    }
}
