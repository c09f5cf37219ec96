package io.fevq.codec.bounded;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.NeighborCoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.layout.Volume;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of few values, as their places in a list, coded exactly.
 *
 * @param ranks the values, rising
 * @param neighbors whether a value tends to repeat those near it
 */
public record PaletteScheme(Layout layout, ValueBits type, long[] ranks, boolean neighbors) implements PatternScheme {
    @Override
    public SchemeCode code() {
        return SchemeCode.PALETTE;
    }

    @Override
    public void write(BitWriter out) {
        out.flag(neighbors);
        out.unsigned(ranks.length - 1);
        out.wideSigned(ranks[0]);
        for (int i = 1; i < ranks.length; i++) {
            out.flag(ranks[i] != ranks[i - 1] + 1);
            if (ranks[i] != ranks[i - 1] + 1) {
                out.wide(ranks[i] - ranks[i - 1] - 2);
            }
        }
    }

    public static PaletteScheme read(BitReader in, Layout layout, DataType type) {
        boolean neighbors = in.flag();
        long[] ranks = new long[1 + in.unsigned(0, NeighborCoder.MAX_SYMBOLS - 1, "the palette's size")];
        ranks[0] = in.wideSigned();
        for (int i = 1; i < ranks.length; i++) {
            ranks[i] = ranks[i - 1] + (in.flag() ? in.wide() + 2 : 1);
        }
        return new PaletteScheme(layout, new ValueBits(type), ranks, neighbors);
    }

    @Override
    public PatternCoder open(Kernels kernels) {
        NeighborCoder coder = new NeighborCoder();
        Volume volume = new Volume(layout, layout.rank() - 1);
        int[] symbols = new int[layout.blockValues()];
        return new PatternCoder() {
            @Override
            public void encode(
                    long[] originals,
                    BlockCursor box,
                    boolean @Nullable [] skip,
                    ErrorBound bound,
                    BitWriter out,
                    long[] restored) {
                for (int i = 0; i < box.values(); i++) {
                    symbols[i] = i > 0 && originals[i] == originals[i - 1]
                            ? symbols[i - 1]
                            : Arrays.binarySearch(ranks, type.rank(originals[i]));
                    if (symbols[i] < 0 && (skip == null || !skip[i])) {
                        throw new IllegalArgumentException("it changed while it was read");
                    }
                }
                System.arraycopy(originals, 0, restored, 0, box.values());
                shaped(box).encode(symbols, box.values(), ranks.length, skip, out);
            }

            @Override
            public void decode(BitReader in, BlockCursor box, boolean @Nullable [] skip, long[] restored) {
                shaped(box).decode(symbols, box.values(), ranks.length, skip, in);
                for (int i = 0; i < box.values(); i++) {
                    restored[i] = type.ofRank(ranks[symbols[i]]);
                }
            }

            private NeighborCoder shaped(BlockCursor box) {
                volume.moveTo(box);
                coder.shape(
                        !neighbors ? 0 : volume.rows() > 1 ? volume.width() : 1,
                        volume.planes() > 1 ? volume.rows() * volume.width() : 0);
                return coder;
            }
        };
    }
}
