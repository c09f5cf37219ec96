package io.fevq.codec.plan;

import io.fevq.codec.block.Blocks;
import io.fevq.codec.block.Scheme;
import java.util.Optional;

/** A scheme, its stored form, and the blocks that fit beside it. */
record Coding(byte[] model, Blocks blocks) {
    /** Fills the given bytes with the scheme and its blocks, if the scheme leaves room for any. */
    static Optional<Coding> within(Scheme scheme, long bytes) {
        byte[] model = scheme.toBytes();
        return bytes - model.length < Blocks.leastBytes(scheme.layout())
                ? Optional.empty()
                : Optional.of(new Coding(model, Blocks.within(scheme, bytes - model.length)));
    }

    long bytes() {
        return model.length + blocks.dataBytes();
    }
}
