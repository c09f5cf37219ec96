package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import java.io.IOException;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows an array's blocks, all or a sample, to visitors on several threads. */
record BlockWalk(ArraySource source, Region mask, Layout layout, Settings settings) {
    /** One thread's part in a walk. */
    interface Visitor {
        /** Sees the block that the window has selected. Its number counts the blocks visited. */
        void visit(Window window, long number, boolean @Nullable [] skip) throws IOException;

        /** Hands on what the blocks since the last call gave. Called in block order, by one thread at a time. */
        void deliver() throws IOException;
    }

    /** How many blocks hold about so many values. */
    long blocksFor(long values) {
        return Math.min(layout.blocks(), (values + layout.blockValues() - 1) / layout.blockValues());
    }

    /** Visits every block, and tells the progress in bytes of the array. */
    void all(Supplier<Visitor> visitors, LongConsumer progress) throws IOException {
        int perTask = Window.stripesPerTask(layout);
        Pipeline.run(
                (layout.stripes() + perTask - 1) / perTask,
                settings.threads(),
                Window.bytes(source.info(), layout),
                () -> new Pipeline.Worker() {
                    private final Window window = Window.ofStripes(source.info(), layout, mask, settings.kernels());
                    private final Visitor visitor = visitors.get();

                    @Override
                    public void work(long task) throws IOException {
                        long to = Math.min(layout.stripes(), (task + 1) * perTask);
                        window.moveTo(task * perTask, to);
                        window.raw.read(source, window.first(), 0, window.count());
                        for (long block = task * perTask * layout.stripeBlocks();
                                block < to * layout.stripeBlocks();
                                block++) {
                            visitor.visit(window, block, window.select(block));
                        }
                    }

                    @Override
                    public void deliver() throws IOException {
                        visitor.deliver();
                        progress.accept((long) window.count() * window.raw.valueBytes());
                    }
                });
    }

    /** Visits so many blocks, spread evenly. A visitor takes about the given bytes of memory beside a coder's. */
    void sample(long count, int threads, long visitorBytes, Supplier<Visitor> visitors) throws IOException {
        Pipeline.run(count, threads, visitorBytes + 192L * layout.blockValues(), () -> new Pipeline.Worker() {
            private final Window window = Window.ofBlocks(source.info(), layout, mask, settings.kernels());
            private final Visitor visitor = visitors.get();

            @Override
            public void work(long task) throws IOException {
                visitor.visit(window, task, window.fetch(source, EvenSpread.pick(task, count, layout.blocks())));
            }

            @Override
            public void deliver() throws IOException {
                visitor.deliver();
            }
        });
    }
}
