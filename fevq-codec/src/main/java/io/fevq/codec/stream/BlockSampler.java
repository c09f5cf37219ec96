package io.fevq.codec.stream;

import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows blocks from all over an array, centered, to code that learns from them. */
public record BlockSampler(ArraySource source, Region mask, Layout layout, Center center, Settings settings) {
    /** One thread's part in the learning. */
    public interface Learner {
        /** Sees a block whose values are in units of two to the exponent, and zero where skipped. They are {@link Matrix#storage}, and may be destroyed. */
        void study(float[] values, int exponent, BlockCursor box, boolean @Nullable [] skip);

        /** Hands on what the last block taught. Called in block order, by one thread at a time. */
        default void report() {}
    }

    /** Visits so many blocks, or all if there are no more. A learner takes about the given bytes of memory. */
    public void visit(long blocks, int threads, long learnerBytes, Supplier<Learner> learners) throws IOException {
        new BlockWalk(source, mask, layout, settings)
                .sample(Math.min(blocks, layout.blocks()), threads, learnerBytes, () -> new BlockWalk.Visitor() {
                    private final ValueBuffer scratch =
                            new ValueBuffer(source.info().type(), layout.blockValues(), settings.kernels());
                    private final float[] values = Matrix.storage(layout.blockValues());
                    private final Learner learner = learners.get();
                    private int exponent;

                    @Override
                    public void visit(Window window, long number, boolean @Nullable [] skip) {
                        window.load(window.block);
                        exponent = window.block.centered(center, skip, values, scratch);
                        if (exponent != ValueBuffer.SILENT) {
                            learner.study(values, exponent, window.box, skip);
                        }
                    }

                    @Override
                    public void deliver() {
                        if (exponent != ValueBuffer.SILENT) {
                            learner.report();
                        }
                    }
                });
    }
}
