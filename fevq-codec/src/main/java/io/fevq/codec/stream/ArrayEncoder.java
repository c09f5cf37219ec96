package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.ValueBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Codes all blocks of an array under a {@link SizedScheme}, or a sample of them, and measures the error that a decoder will see. */
public record ArrayEncoder(ArraySource source, Region mask, Blocks blocks, Settings settings) {
    /** Sees each sampled block that had something to code, in order. */
    public interface Observer {
        void see(
                BlockCoder coder,
                BlockCursor box,
                boolean @Nullable [] skip,
                ValueBuffer original,
                ValueBuffer decoded);
    }

    private BlockWalk walk() {
        return new BlockWalk(source, mask, blocks.scheme().layout(), settings);
    }

    private BlockCoder open() {
        return ((SizedScheme) blocks.scheme()).open(settings.kernels());
    }

    /** How many blocks a sample of about so many values has. */
    public long blocksFor(long values) {
        return walk().blocksFor(values);
    }

    /** Writes the data section. Measuring costs most of a decoding, so it can be left out. */
    public ErrorSum encode(OutputStream out, boolean measure, LongConsumer progress) throws IOException {
        if (blocks.index() != null) {
            blocks.index().transferTo(out);
        }
        ErrorSum total = new ErrorSum();
        walk().all(
                        () -> new Worker(measure) {
                            @Override
                            public void visit(Window window, long block, boolean @Nullable [] skip) throws IOException {
                                code(window, skip, size(block));
                                measure(window, skip);
                            }

                            @Override
                            public void deliver() throws IOException {
                                out.write(coded, 0, filled);
                                handOn(total);
                            }
                        },
                        progress);
        return total;
    }

    /** Measures the error on blocks spread evenly over the array, with about this many values in all. */
    public ErrorSum sample(long values) throws IOException {
        return sample(values, null, (coder, box, skip, original, decoded) -> {});
    }

    /** Like {@link #sample(long)}, perhaps with other sizes for the sampled blocks, in their order. */
    public ErrorSum sample(long values, int @Nullable [] sizes, Observer observer) throws IOException {
        long count = blocksFor(values);
        ErrorSum total = new ErrorSum();
        walk().sample(count, settings.threads(), 0, () -> new Worker(true) {
            private @Nullable Window last;
            private boolean @Nullable [] lastSkip;

            @Override
            public void visit(Window window, long number, boolean @Nullable [] skip) throws IOException {
                code(
                        window,
                        skip,
                        sizes != null
                                ? sizes[(int) number]
                                : size(EvenSpread.pick(
                                        number, count, blocks.scheme().layout().blocks())));
                last = window;
                lastSkip = skip;
            }

            @Override
            public void deliver() {
                if (last != null && decoded != null && last.live() > 0) {
                    observer.see(coder, last.box, lastSkip, last.block, decoded);
                    measure(last, lastSkip);
                }
                handOn(total);
            }
        });
        return total;
    }

    /** Writes the {@link RateCurve}s of a sample of so many blocks, or of all. Returns false if the scheme has none. */
    public boolean curves(long count, double bits, OutputStream out) throws IOException {
        boolean[] all = {true};
        Supplier<BlockWalk.Visitor> visitors = () -> new BlockWalk.Visitor() {
            private final BlockCoder coder = open();
            private final RateCurve silence = new RateCurve();
            private final ByteBuffer one = ByteBuffer.allocate(RateCurve.MAX_BYTES);
            private final ByteArrayOutputStream held = new ByteArrayOutputStream();
            private boolean lacking;

            @Override
            public void visit(Window window, long number, boolean @Nullable [] skip) {
                window.load(window.block);
                RateCurve curve = window.live() == 0 ? silence : coder.curve(window.block, window.box, skip, bits);
                lacking |= curve == null;
                (curve == null ? silence : curve).write(one.clear());
                held.write(one.array(), 0, one.position());
            }

            @Override
            public void deliver() throws IOException {
                all[0] &= !lacking;
                held.writeTo(out);
                held.reset();
            }
        };
        if (count == blocks.scheme().layout().blocks()) {
            walk().all(visitors, done -> {});
        } else {
            walk().sample(count, settings.threads(), 0, visitors);
        }
        return all[0];
    }

    private abstract class Worker implements BlockWalk.Visitor {
        final BlockCoder coder = open();
        final @Nullable ValueBuffer decoded;
        byte[] coded = new byte[0];
        int filled;
        private final Blocks.Places places = blocks.places();
        private final ErrorSum error = new ErrorSum();
        private final float[] scratch;

        Worker(boolean measure) {
            int capacity = blocks.scheme().layout().blockValues();
            decoded = measure ? new ValueBuffer(source.info().type(), capacity, settings.kernels()) : null;
            scratch = new float[measure ? capacity : 0];
        }

        int size(long block) throws IOException {
            return (int) (places.end(block) - places.start(block));
        }

        void code(Window window, boolean @Nullable [] skip, int size) {
            coded = coded.length < filled + size ? Arrays.copyOf(coded, Math.max(filled + size, 2 * filled)) : coded;
            if (window.live() == 0) {
                Arrays.fill(coded, filled, filled + size, (byte) 0);
            } else {
                window.load(window.block);
                coder.encode(window.block, window.box, skip, coded, filled, size, decoded);
            }
            filled += size;
        }

        void measure(Window window, boolean @Nullable [] skip) {
            if (decoded == null || window.live() == 0) {
                return;
            }
            if (!decoded.isAsStored()) {
                // The block's own bytes are no longer needed, so their place serves to round to the type.
                window.store(decoded, blocks.scheme());
                window.load(decoded);
            }
            error.add(window.block, decoded, skip, scratch);
        }

        void handOn(ErrorSum total) {
            total.add(error);
            error.clear();
            filled = 0;
        }
    }
}
