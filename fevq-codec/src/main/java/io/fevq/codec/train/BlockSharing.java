package io.fevq.codec.train;

import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Spool;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.stream.ArrayEncoder;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;

/** Decides whether an array's blocks get unlike sizes, and finds them. Where blocks are alike it costs next to nothing. */
public final class BlockSharing {
    /** Less gain, in decibels, is not worth an index and a pass over the array. */
    private static final double LEAST_GAIN = 0.05;

    /** Blocks of rows whose loudness scatters by less than this, in octaves of variance, gain under half of that. */
    private static final double EVEN_LOUDNESS = 0.15;

    /** A stretch this many octaves above the usual is worth the pass, even if the sample has missed it. */
    private static final double LOUD_STRETCH = 5;

    private static final int SAMPLED_VALUES = 24 * Layout.USUAL_BLOCK_VALUES;

    private final ScannedArray array;
    private final Blocks even;
    private final Layout layout;
    private final ArrayEncoder encoder;

    private BlockSharing(ScannedArray array, Blocks even) {
        this.array = array;
        this.even = even;
        layout = even.scheme().layout();
        encoder = array.encoder(even);
    }

    /** The same bytes, shared where that pays. An index goes into the spool. */
    public static Blocks of(ScannedArray array, Blocks even, Spool spool) throws IOException {
        BlockSharing sharing = new BlockSharing(array, even);
        long sampled = sharing.encoder.blocksFor(SAMPLED_VALUES);
        try (BlockIndex.Builder trial = new BlockIndex.Builder();
                BlockIndex.Builder sizes = new BlockIndex.Builder()) {
            boolean promising = sharing.mayPay()
                    && (2 * sampled >= sharing.layout.blocks()
                            || array.scan().census().loudestExcess() > LOUD_STRETCH
                            || array.scan().mask().size() > 0
                            || sharing.share(sampled, LEAST_GAIN * 0.7, trial));
            return promising && sharing.share(sharing.layout.blocks(), LEAST_GAIN, sizes)
                    ? Blocks.indexed(even.scheme(), sizes, spool)
                    : even;
        }
    }

    /** The error of a sample of about so many values, with its bytes shared as the array's would be. */
    static ErrorSum trial(ScannedArray array, Blocks even, long values) throws IOException {
        BlockSharing sharing = new BlockSharing(array, even);
        int[] shared = new int[(int) sharing.encoder.blocksFor(values)];
        try (BlockIndex.Builder sizes = new BlockIndex.Builder()) {
            if (!sharing.mayPay() || !sharing.share(shared.length, LEAST_GAIN, sizes)) {
                return sharing.encoder.sample(values);
            }
            for (int block = 0; block < shared.length; block++) {
                shared[block] = sizes.size(block);
            }
        }
        return sharing.encoder.sample(values, shared, (coder, box, skip, original, decoded) -> {});
    }

    /** Under the transforms of rows a block's need follows its loudness, which the scan has heard. */
    private boolean mayPay() {
        if (array.settings().even() || layout.blocks() == 1) {
            return false;
        }
        return switch (even.scheme().code()) {
            case DCT, WAVELET -> true;
            case ROTATE, PCA ->
                array.scan().mask().size() > 0 || array.scan().census().unevenness() > EVEN_LOUDNESS;
            default -> false;
        };
    }

    /** Finds sizes for a sample of so many blocks, or for all, if they gain enough. */
    private boolean share(long count, double leastGain, BlockIndex.Builder sizes) throws IOException {
        double perValue = (double) even.dataBytes()
                / (double) Math.max(1, array.scan().census().unmasked());
        try (Spool curves = new Spool()) {
            if (!encoder.curves(count, Byte.SIZE * perValue, curves)) {
                return false;
            }
            BlockKnapsack knapsack =
                    new BlockKnapsack(curves, count, array.info().type().isInteger());
            boolean all = count == layout.blocks();
            long bytes = all ? even.dataBytes() : (long) (perValue * (double) knapsack.live());
            bytes -= BlockIndex.bytes(count, knapsack.largest(), bytes);
            long lastBytes = all ? even.dataBytes() - (count - 1) * even.blockBytes() : even.blockBytes();
            if (bytes <= 0 || !knapsack.solve(bytes) || knapsack.gainOver(even.blockBytes(), lastBytes) < leastGain) {
                return false;
            }
            knapsack.addTo(sizes, bytes);
            return true;
        }
    }
}
