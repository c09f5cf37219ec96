package io.fevq.codec.search;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.entropy.AnsEncoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Trellis;
import org.jspecify.annotations.Nullable;

/** The entropy code alone, for a scheme that finds its trellis symbols by itself. A run's level is its class. For one thread. */
public final class SymbolCoder {
    /** Run after run. */
    public final int[] symbols;

    private final Kernels kernels;
    private final Spans spans;
    private @Nullable AnsEncoder encoder;
    private @Nullable AnsDecoder decoder;

    public SymbolCoder(Trellis trellis, Kernels kernels, int capacity) {
        this.kernels = kernels;
        symbols = PathFinder.newSymbols(capacity);
        spans = new Spans(Ladder.of(new Tuning(trellis, true, null, 0, 0)));
    }

    public void write(Runs runs, BitWriter out) {
        encoder = encoder != null ? encoder : new AnsEncoder(kernels, symbols.length);
        spans.assign(runs, 0);
        spans.encode(encoder, symbols, 0);
        spans.write(encoder, symbols, out);
    }

    public void read(Runs runs, BitReader in) {
        decoder = decoder != null ? decoder : new AnsDecoder(kernels, symbols);
        spans.assign(runs, 0);
        spans.decode(decoder, symbols, in);
    }
}
