package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Codes all blocks of an array, or a sample of them, and measures the error that a decoder will see. */
public record ArrayEncoder(ArraySource source, Region mask, Blocks blocks, Settings settings) {
    /** Writes the blocks. Measuring costs most of a decoding, so it can be left out. */
    public ErrorSum encode(OutputStream out, boolean measure, LongConsumer progress) throws IOException {
        Layout layout = blocks.scheme().layout();
        int perTask = Window.stripesPerTask(layout);
        ErrorSum total = new ErrorSum();
        Pipeline.run(
                (layout.stripes() + perTask - 1) / perTask,
                settings.threads(),
                Window.bytes(source.info(), layout),
                () ->
                        new Worker(
                                measure,
                                Window.ofStripes(source.info(), layout, mask, settings.kernels()),
                                (long) perTask * layout.stripeBlocks()) {
                            private long start;
                            private long end;

                            @Override
                            public void work(long task) throws IOException {
                                long to = Math.min(layout.stripes(), (task + 1) * perTask);
                                window.moveTo(task * perTask, to);
                                window.raw.read(source, window.first(), 0, window.count());
                                start = task * perTask * layout.stripeBlocks();
                                end = to * layout.stripeBlocks();
                                encodeBlocks(start, end);
                            }

                            @Override
                            public void deliver() throws IOException {
                                out.write(coded, 0, (int) (blocks.offset(end) - blocks.offset(start)));
                                total.add(error);
                                progress.accept((long) window.count() * window.raw.valueBytes());
                            }
                        });
        return total;
    }

    /** Measures the error on blocks spread evenly over the array, with about this many values in all. */
    public ErrorSum sample(long values) throws IOException {
        return sample(values, coder -> {});
    }

    /** Like {@link #sample(long)}, and shows the coder after each block that had something to code. */
    public ErrorSum sample(long values, Consumer<BlockCoder> observer) throws IOException {
        Layout layout = blocks.scheme().layout();
        long count = Math.min(layout.blocks(), (values + layout.blockValues() - 1) / layout.blockValues());
        ErrorSum total = new ErrorSum();
        Pipeline.run(
                count,
                settings.threads(),
                128L * layout.blockValues(),
                () -> new Worker(true, Window.ofBlocks(source.info(), layout, mask, settings.kernels()), 1) {
                    @Override
                    public void work(long task) throws IOException {
                        long block = EvenSpread.pick(task, count, layout.blocks());
                        window.fetch(source, block);
                        encodeBlocks(block, block + 1);
                    }

                    @Override
                    public void deliver() {
                        total.add(error);
                        if (window.live() > 0) {
                            observer.accept(coder);
                        }
                    }
                });
        return total;
    }

    private abstract class Worker implements Pipeline.Worker {
        final Window window;
        final BlockCoder coder;
        final byte[] coded;
        final ErrorSum error = new ErrorSum();
        private final @Nullable ValueBuffer decoded;
        private final float[] scratch;

        Worker(boolean measure, Window window, long blockCount) {
            Layout layout = blocks.scheme().layout();
            this.window = window;
            coder = blocks.scheme().open(settings.kernels());
            coded = new byte[Math.toIntExact(blocks.offset(blockCount))];
            decoded = measure ? new ValueBuffer(source.info().type(), layout.blockValues(), settings.kernels()) : null;
            scratch = new float[measure ? layout.blockValues() : 0];
        }

        void encodeBlocks(long start, long end) {
            error.clear();
            for (long block = start; block < end; block++) {
                int at = (int) (blocks.offset(block) - blocks.offset(start));
                boolean[] skip = window.select(block);
                if (window.live() == 0) {
                    Arrays.fill(coded, at, at + blocks.size(block), (byte) 0);
                    continue;
                }
                window.load(window.block);
                coder.encode(window.block, window.box, skip, coded, at, blocks.size(block), decoded);
                if (decoded != null) {
                    measure(decoded, skip);
                }
            }
        }

        private void measure(ValueBuffer decoded, boolean @Nullable [] skip) {
            if (!decoded.isAsStored()) {
                // The block's own values are no longer needed, so their place serves to round to the type.
                window.store(decoded);
                window.load(decoded);
            }
            if (skip != null) {
                window.block.clear(skip);
                decoded.clear(skip);
            }
            error.add(window.block, decoded, window.live(), scratch);
        }
    }
}
