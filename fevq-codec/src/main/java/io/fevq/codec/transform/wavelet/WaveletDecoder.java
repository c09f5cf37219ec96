package io.fevq.codec.transform.wavelet;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.context.NumberDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Step;
import java.util.Arrays;

/** Reads what a {@link WaveletEncoder} wrote. For one thread. */
public final class WaveletDecoder {
    private static final short[] NO_CONTEXTS = {};

    private final BandCode code;
    private final NumberDecoder numbers = new NumberDecoder();
    private final float[] spare;

    public WaveletDecoder(WaveletModel model, Layout layout, Kernels kernels) {
        code = new BandCode(model, layout, kernels);
        spare = new float[layout.blockValues()];
    }

    /** Fills in the values, in units of the step, and the step. */
    public void decode(BitReader in, BlockCursor block, int stepAnchor, float[] values, Step step) {
        code.moveTo(block);
        long notches = ((long) stepAnchor << WaveletEncoder.RESOLUTION) + in.signed(WaveletEncoder.RESOLUTION);
        int most = Step.MAX_OCTAVES << WaveletEncoder.RESOLUTION;
        step.set(BitReader.within(notches, -most, most, "the step"), WaveletEncoder.RESOLUTION);
        long lowMean = in.signed(WaveletEncoder.MEAN_ORDER);
        if (in.flag()) {
            code.readGrades(in);
            numbers.open(in);
            code.pass(numbers, NO_CONTEXTS);
            numbers.close();
        } else {
            Arrays.fill(code.grades, 0);
        }
        code.restore(lowMean, values, spare);
    }
}
