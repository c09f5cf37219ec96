package io.fevq.codec.bounded;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBits;
import org.jspecify.annotations.Nullable;

/**
 * The last word on a block: each value that is still too far off, as restored in its own type, is moved by so many ranks. So a bound holds whatever the stages before make of spikes, rounding or overflow. For one thread.
 */
final class Patches {
    private final ValueBits type;
    private final PlaceList list = new PlaceList();

    Patches(ValueBits type) {
        this.type = type;
    }

    void write(
            long[] originals, long[] restored, int count, boolean @Nullable [] skip, ErrorBound bound, BitWriter out) {
        list.count = 0;
        for (int i = 0; i < count; i++) {
            if ((skip == null || !skip[i]) && !bound.holds(type, originals[i], restored[i])) {
                list.add(i);
            }
        }
        list.write(count, out);
        for (int k = 0; k < list.count; k++) {
            int i = list.places[k];
            long from = type.rank(restored[i]);
            long to = type.rank(originals[i]);
            // A miss by rounding is mended by the next value.
            long next = from + Long.signum(Long.compare(to, from));
            to = bound.holds(type, originals[i], type.ofRank(next)) ? next : to;
            long extra = (to < from ? from - to : to - from) - 1;
            out.flag(to < from);
            out.flag(extra != 0);
            if (extra != 0) {
                out.wide(extra);
            }
            restored[i] = type.ofRank(to);
        }
    }

    void read(long[] restored, int count, BitReader in) {
        list.read(count, in);
        for (int k = 0; k < list.count; k++) {
            int i = list.places[k];
            long sign = in.flag() ? -1 : 1;
            restored[i] = type.ofRank(type.rank(restored[i]) + sign * (1 + (in.flag() ? in.wide() : 0)));
        }
    }
}
