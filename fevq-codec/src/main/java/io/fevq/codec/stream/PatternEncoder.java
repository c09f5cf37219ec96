package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bounded.PatternCoder;
import io.fevq.codec.bounded.PatternScheme;
import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.ValueBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Codes an array under a {@link PatternScheme}. Its size is only known afterwards, so the blocks go into a spool. */
public record PatternEncoder(
        ArraySource source, Region mask, PatternScheme scheme, ErrorBound bound, Settings settings) {
    /** An array's finished model section and data section, and its error if that was measured. */
    public record Coded(Blocks blocks, byte[] model, Region data, ErrorSum error) {
        public long bytes() {
            return model.length + data.size();
        }
    }

    /** Ends a walk whose blocks have passed their limit. */
    private static final class TooLarge extends IOException {
        private static final long serialVersionUID = 1;
    }

    private BlockWalk walk() {
        return new BlockWalk(source, mask, scheme.layout(), settings);
    }

    /** About the bytes of model and data, from blocks with about so many values in all. */
    public double estimate(long values) throws IOException {
        long[] bytesAndValues = new long[2];
        walk().sample(walk().blocksFor(values), settings.threads(), 0, () -> new Worker(false) {
            @Override
            public void deliver() {
                bytesAndValues[0] += coded.size() + 2;
                bytesAndValues[1] += seen;
                clear();
            }
        });
        return scheme.toBytes().length
                + (double) bytesAndValues[0]
                        / (double) bytesAndValues[1]
                        * (double) source.info().values();
    }

    /** Codes all blocks, unless they and the model take over the limit. The spool is not the one that holds the mask. */
    public Optional<Coded> encode(long limit, Spool spool, boolean measure, LongConsumer progress) throws IOException {
        byte[] model = scheme.toBytes();
        long start = spool.size();
        ErrorSum total = new ErrorSum();
        try (BlockIndex.Builder sizes = new BlockIndex.Builder()) {
            walk().all(
                            () -> new Worker(measure && !bound.isExact()) {
                                @Override
                                public void deliver() throws IOException {
                                    for (int i = 0; i < count; i++) {
                                        sizes.add(lengths[i]);
                                    }
                                    if (model.length + sizes.total() > limit) {
                                        throw new TooLarge();
                                    }
                                    coded.writeTo(spool);
                                    total.add(error);
                                    clear();
                                }
                            },
                            progress);
            Region packed = spool.slice(start, sizes.total());
            Coded coded = settings.even() || sizes.blocks() == 1
                    ? padded(model, packed, sizes, spool, total)
                    : indexed(model, packed, sizes, spool, total);
            return Optional.of(coded).filter(result -> result.bytes() <= limit);
        } catch (TooLarge abandoned) {
            return Optional.empty();
        }
    }

    private Coded indexed(byte[] model, Region packed, BlockIndex.Builder sizes, Spool spool, ErrorSum error)
            throws IOException {
        Blocks blocks = Blocks.indexed(scheme, sizes, spool);
        return new Coded(blocks, model, new Region.Joined(Objects.requireNonNull(blocks.index()), packed), error);
    }

    /** Every block but the last is filled up to the largest. */
    private Coded padded(byte[] model, Region packed, BlockIndex.Builder sizes, Spool spool, ErrorSum error)
            throws IOException {
        byte[] block = new byte[Math.max(1, sizes.largest())];
        long start = spool.size();
        for (long index = 0, at = 0; index < sizes.blocks(); index++) {
            int size = sizes.size(index);
            packed.read(at, block, 0, size);
            Arrays.fill(block, size, block.length, (byte) 0);
            spool.write(block, 0, index + 1 < sizes.blocks() ? block.length : Math.max(1, size));
            at += size;
        }
        return new Coded(
                new Blocks(scheme, block.length, spool.size() - start),
                model,
                spool.slice(start, spool.size() - start),
                error);
    }

    private abstract class Worker implements BlockWalk.Visitor {
        final ByteArrayOutputStream coded = new ByteArrayOutputStream();
        final ErrorSum error = new ErrorSum();
        int[] lengths = new int[8];
        int count;
        long seen;
        private final PatternCoder coder = scheme.open(settings.kernels());
        private final long[] originals = new long[scheme.layout().blockValues()];
        private final long[] restored = new long[originals.length];
        private final BitWriter writer = new BitWriter();
        private final @Nullable ValueBuffer decoded;
        private final float[] scratch;

        Worker(boolean measure) {
            decoded = measure ? new ValueBuffer(source.info().type(), originals.length, settings.kernels()) : null;
            scratch = new float[measure ? originals.length : 0];
        }

        @Override
        public void visit(Window window, long number, boolean @Nullable [] skip) throws IOException {
            writer.clear();
            if (window.live() > 0) {
                window.load(originals);
                coder.encode(originals, window.box, skip, bound, writer, restored);
            }
            if (window.live() > 0 && decoded != null) {
                window.load(window.block);
                window.store(restored);
                window.load(decoded);
                error.add(window.block, decoded, skip, scratch);
            }
            lengths = count == lengths.length ? Arrays.copyOf(lengths, 2 * count) : lengths;
            lengths[count++] = writer.writeTo(coded);
            seen += window.box.values();
        }

        void clear() {
            coded.reset();
            error.clear();
            count = 0;
            seen = 0;
        }
    }
}
