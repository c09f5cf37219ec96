package io.fevq.codec.train;

import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.Scheme;
import java.util.Optional;

/** A scheme, its stored form, and the blocks that fit beside it. */
public record Coding(byte[] model, Blocks blocks) {
    /** Fills the given bytes with the scheme and its blocks, if the scheme leaves room for any. */
    static Optional<Coding> within(Scheme scheme, long bytes) {
        byte[] model = scheme.toBytes();
        return bytes - model.length < Blocks.leastBytes(scheme.layout())
                ? Optional.empty()
                : Optional.of(new Coding(model, Blocks.within(scheme, bytes - model.length)));
    }

    public long bytes() {
        return model.length + blocks.dataBytes();
    }
}
