package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.scheme.Blocks;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Decodes the blocks that hold a range of an array's bytes. Thread-safe. */
final class ArrayDecoder {
    private final ArrayReader array;
    private final ArrayInfo info;
    private final Blocks blocks;
    private final Layout layout;
    private final int perTask;

    /** Buffers left by earlier calls, so that fetching a row allocates next to nothing. */
    private final Queue<StripeDecoder> idle = new ConcurrentLinkedQueue<>();

    ArrayDecoder(ArrayReader array, Blocks blocks) {
        this.array = array;
        this.blocks = blocks;
        info = array.entry().info();
        layout = blocks.scheme().layout();
        perTask = Window.stripesPerTask(layout);
    }

    Blocks blocks() {
        return blocks;
    }

    void transferTo(long position, long length, OutputStream out) throws IOException {
        int size = info.type().valueType().bits() / 8;
        long from = layout.stripeOf(position / size);
        long to = layout.stripeOf((position + length - 1) / size) + 1;
        if (Window.bytes(info, layout) > Runtime.getRuntime().maxMemory() / 2) {
            throw new IOException(
                    "its blocks need a Java heap of " + (Window.bytes(info, layout) >> 19) + " MiB or more");
        }
        Kernels kernels = Kernels.forWork(layout.stripeStart(to) - layout.stripeStart(from));
        Queue<StripeDecoder> busy = new ConcurrentLinkedQueue<>();
        Pipeline.run((to - from + perTask - 1) / perTask, array.reading().threads(), Window.bytes(info, layout), () -> {
            StripeDecoder spare = idle.poll();
            StripeDecoder decoder =
                    spare != null && spare.kernels.equals(kernels) ? spare : new StripeDecoder(array, blocks, kernels);
            busy.add(decoder);
            return new Pipeline.Worker() {
                @Override
                public void work(long task) throws IOException {
                    decoder.decode(from + task * perTask, Math.min(to, from + (task + 1) * perTask));
                }

                @Override
                public void deliver() throws IOException {
                    Window window = decoder.window;
                    long first = window.first() * size;
                    int start = (int) Math.max(0, position - first);
                    int end = (int) Math.min((long) window.count() * size, position + length - first);
                    out.write(window.raw.bytes(), start, end - start);
                }
            };
        });
        if (length < info.bytes()) {
            idle.addAll(busy);
        }
    }
}
