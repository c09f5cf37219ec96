package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.BadFileException;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.parallel.Pipeline;
import io.fevq.codec.scheme.BlockCoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.Scheme;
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

    Scheme scheme() {
        return blocks.scheme();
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
            StripeDecoder decoder = spare != null && spare.kernels.equals(kernels) ? spare : new StripeDecoder(kernels);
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

    private final class StripeDecoder {
        final Kernels kernels;
        final Window window;
        private final BlockCoder coder;
        private final Region data = array.data();
        private final byte[] coded;

        /** The stripes in the window, which a caller going row by row asks for again and again. */
        private long heldFrom;

        private long heldTo;

        StripeDecoder(Kernels kernels) {
            this.kernels = kernels;
            window = Window.ofStripes(info, layout, array.mask(), kernels);
            coder = blocks.scheme().open(kernels);
            coded = new byte
                    [(int) blocks.offset(Math.max(
                            1, Math.min((long) perTask * layout.stripeBlocks(), (1 << 18) / blocks.blockBytes())))];
        }

        void decode(long from, long to) throws IOException {
            if (from == heldFrom && to == heldTo) {
                return;
            }
            heldTo = 0;
            try {
                window.moveTo(from, to);
            } catch (MalformedException | BadFileException fault) {
                array.lose(fault, window.first(), window.first() + window.count(), 0);
                window.raw.fill(0, window.count(), window.raw.lostPattern());
                return;
            }
            long end = to * layout.stripeBlocks();
            int perRead = Math.max(1, coded.length / blocks.blockBytes());
            boolean whole = true;
            for (long block = from * layout.stripeBlocks(); block < end; block += perRead) {
                whole &= decodeBlocks(block, Math.min(end, block + perRead));
            }
            window.mask.restore(window.first(), window.count(), window.raw);
            heldFrom = from;
            heldTo = whole ? to : 0;
        }

        /** Returns whether all were sound. After a fault the blocks are tried one by one, to tell which are lost. */
        private boolean decodeBlocks(long from, long to) throws IOException {
            try {
                data.read(blocks.offset(from), coded, 0, (int) (blocks.offset(to) - blocks.offset(from)));
                for (long block = from; block < to; block++) {
                    boolean[] skip = window.select(block);
                    if (window.live() > 0) {
                        int at = (int) (block - from) * blocks.blockBytes();
                        coder.decode(coded, at, blocks.size(block), window.box, skip, window.block);
                        window.store(window.block);
                    }
                }
                return true;
            } catch (MalformedException | BadFileException fault) {
                for (long block = from; to - from > 1 && block < to; block++) {
                    decodeBlocks(block, block + 1);
                }
                if (to - from == 1) {
                    loseBlock(from, fault);
                }
                return false;
            }
        }

        private void loseBlock(long block, Exception fault) throws BadFileException {
            BlockCursor box = window.box;
            box.moveTo(block);
            array.lose(
                    fault, box.lineStart(0), box.lineStart(box.lines() - 1) + box.lineValues(), blocks.offset(block));
            for (int line = 0; line < box.lines(); line++) {
                window.raw.fill(window.offset(line), window.offset(line) + box.lineValues(), window.raw.lostPattern());
            }
        }
    }
}
