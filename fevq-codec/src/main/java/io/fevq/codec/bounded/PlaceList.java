package io.fevq.codec.bounded;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import java.util.Arrays;

/** Some rising places among many, sent as Rice codes of their gaps. The code's order follows the recent gaps, since such places come in clusters. Reused. */
final class PlaceList {
    /** The running mean of the gaps has this many fractional bits, and forgets one part in two to this power at each. */
    private static final int MEMORY_BITS = 3;

    int[] places = new int[64];
    int count;

    void add(int place) {
        if (count == places.length) {
            places = Arrays.copyOf(places, 2 * count);
        }
        places[count++] = place;
    }

    private static int order(int mean) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(mean - (mean >> 2) >> MEMORY_BITS + 1);
    }

    /** Writes the places, all of which lie under the limit. */
    void write(int limit, BitWriter out) {
        out.unsigned(count);
        for (int i = 0, next = 0, mean = limit / (count + 1) << MEMORY_BITS; i < count; next = places[i++] + 1) {
            int gap = places[i] - next;
            int order = order(mean);
            for (int zeros = gap >> order; zeros > 0; zeros -= Integer.SIZE) {
                out.write(0, Math.min(zeros, Integer.SIZE));
            }
            out.write(1 << order | gap & (1 << order) - 1, order + 1);
            mean += gap - (mean >> MEMORY_BITS);
        }
    }

    void read(int limit, BitReader in) {
        int total = in.unsigned(0, Math.min(limit, in.remaining()), "the number of corrections");
        count = 0;
        for (int next = 0, mean = limit / (total + 1) << MEMORY_BITS; count < total; ) {
            int order = order(mean);
            long high = 0;
            while (!in.flag()) {
                high++;
            }
            int gap = BitReader.within(high << order | in.read(order), 0, limit - 1 - next, "a correction's place");
            add(next + gap);
            next += gap + 1;
            mean += gap - (mean >> MEMORY_BITS);
        }
    }
}
