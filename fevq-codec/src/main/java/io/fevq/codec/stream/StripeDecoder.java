package io.fevq.codec.stream;

import io.fevq.codec.BadFileException;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.bounded.PatternCoder;
import io.fevq.codec.bounded.PatternScheme;
import io.fevq.codec.context.NumberDecoder;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.BlockDecoder;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.ValueScheme;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes some stripes of an array into a window. For one thread. */
final class StripeDecoder {
    /** Blocks are read together up to this many bytes. */
    private static final int READ_BYTES = 1 << 18;

    final Kernels kernels;
    final Window window;

    private final ArrayReader array;
    private final Layout layout;
    private final Region data;
    private final Blocks.Places places;
    private final BlockReader reader;
    private byte[] coded = new byte[0];

    /** The stripes in the window, which a caller going row by row asks for again and again. */
    private long heldFrom;

    private long heldTo;

    /** Where the last read began, in the data section. */
    private long offset;

    /** Decodes the selected block into the window. */
    private interface BlockReader {
        void read(int at, int size, boolean @Nullable [] skip);
    }

    StripeDecoder(ArrayReader array, Blocks blocks, Kernels kernels) {
        this.array = array;
        this.kernels = kernels;
        layout = blocks.scheme().layout();
        data = array.data();
        places = blocks.places();
        window = Window.ofStripes(array.entry().info(), layout, array.mask(), kernels);
        reader = blocks.scheme() instanceof PatternScheme scheme
                ? patternReader(scheme)
                : valueReader((ValueScheme) blocks.scheme());
    }

    private BlockReader valueReader(ValueScheme scheme) {
        BlockDecoder coder = scheme.open(kernels);
        return (at, size, skip) -> {
            coder.decode(coded, at, size, window.box, skip, window.block);
            window.store(window.block, scheme);
        };
    }

    private BlockReader patternReader(PatternScheme scheme) {
        PatternCoder coder = scheme.open(kernels);
        BitReader bits = new BitReader();
        long[] patterns = new long[layout.blockValues()];
        return (at, size, skip) -> {
            bits.open(coded, at, size, NumberDecoder.overrun(patterns.length));
            coder.decode(bits, window.box, skip, patterns);
            window.store(patterns);
        };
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
        int perRead = Math.max(1, READ_BYTES / Math.max(1, array.entry().blockBytes()));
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
            offset = 0;
            offset = places.start(from);
            long length = places.end(to - 1) - offset;
            MalformedException.require(length >= 0 && length <= Entry.MAX_BLOCK_BYTES, "its index is invalid");
            coded = coded.length < length ? new byte[(int) (length + length / 8)] : coded;
            data.read(offset, coded, 0, (int) length);
            for (long block = from; block < to; block++) {
                long at = places.start(block) - offset;
                long size = places.end(block) - offset - at;
                MalformedException.require(at >= 0 && at + size <= length, "its index is invalid");
                boolean[] skip = window.select(block);
                if (window.live() > 0) {
                    reader.read((int) at, (int) size, skip);
                }
            }
            return true;
        } catch (MalformedException | BadFileException fault) {
            boolean sound = to - from > 1;
            for (long block = from; to - from > 1 && block < to; block++) {
                sound &= decodeBlocks(block, block + 1);
            }
            if (to - from == 1) {
                loseBlock(from, fault);
            }
            return sound;
        }
    }

    private void loseBlock(long block, Exception fault) throws BadFileException {
        BlockCursor box = window.box;
        box.moveTo(block);
        array.lose(fault, box.lineStart(0), box.lineStart(box.lines() - 1) + box.lineValues(), offset);
        for (int line = 0; line < box.lines(); line++) {
            window.raw.fill(window.offset(line), window.offset(line) + box.lineValues(), window.raw.lostPattern());
        }
    }
}
