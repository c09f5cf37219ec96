package io.fevq.codec.search;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;

/** Reads the coefficients that a {@link RunEncoder} wrote. */
public final class RunDecoder {
    private final Tuning tuning;

    private final PathFinder finder;
    private final Spans spans;
    private final AnsDecoder ans;
    private final int[] symbols;

    public RunDecoder(Tuning tuning, Kernels kernels, int capacity) {
        this.tuning = tuning;

        finder = new PathFinder(tuning.trellis(), kernels, capacity);
        spans = new Spans(Ladder.of(tuning));
        symbols = PathFinder.newSymbols(capacity);
        ans = new AnsDecoder(kernels, symbols);
    }

    /** Fills in the coefficients, in units of the step, and the step. */
    public void decode(BitReader in, Runs runs, float[] coefficients, Step step) {
        MalformedException.require(runs.count() > 0, "it codes values that are all masked");
        TrainedAlphabet trained = tuning.trained();
        if (trained != null && in.flag()) {
            spans.assignAll(runs, trained.alphabet);
        } else {
            spans.assign(runs, tuning.classAnchor() + in.signed(4096, "the class"));
        }
        int count = spans.symbols();
        int coarse = in.signed(4096, "the step");
        int fine = spans.decode(ans, symbols, in);
        int resolution = Step.resolution(count);
        int notches = (tuning.stepAnchor() << resolution) + (coarse << Step.FINE_BITS) + fine - Step.FINE_MIDDLE;
        MalformedException.require(Math.abs(notches >> resolution) <= Step.MAX_OCTAVES, "the step is out of range");
        step.set(notches, resolution);
        spans.expand(symbols, finder, coefficients, runs.values());
    }
}
