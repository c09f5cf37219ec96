package io.fevq.codec.scheme;

import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.values.ValueBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns one block's values into a given number of bytes and back, allocating nothing once warm. Not thread-safe. */
public interface BlockCoder extends BlockDecoder {
    /**
     * Fills exactly {@code size} bytes.
     *
     * @param skip which values are masked, if any are
     * @param decoded if given, receives what {@link #decode} would make of the bytes
     */
    void encode(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            byte[] out,
            int at,
            int size,
            @Nullable ValueBuffer decoded);

    /** What more or fewer than about so many bits a value would buy, if this coder can use any size. The curve is reused. */
    default @Nullable RateCurve curve(ValueBuffer values, BlockCursor box, boolean @Nullable [] skip, double bits) {
        return null;
    }

    /**
     * Codes a block to about a level of its {@link #curve}, and returns how many bytes that took from the start of the array.
     *
     * @param bits about what that takes for a value
     */
    default int encodeAt(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            double level,
            double bits,
            byte[] out,
            ValueBuffer decoded) {
        RateCurve curve = Objects.requireNonNull(curve(values, box, skip, bits));
        int size = curve.isSilent() || level >= curve.top()
                ? 0
                : (int) Math.min(out.length, Math.min(curve.bits(level), curve.mostBits()) / Byte.SIZE);
        encode(values, box, skip, out, 0, size, decoded);
        return size;
    }
}
