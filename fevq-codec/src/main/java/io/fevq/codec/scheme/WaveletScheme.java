package io.fevq.codec.scheme;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Step;
import io.fevq.codec.transform.wavelet.WaveletModel;
import io.fevq.codec.values.Center;

/**
 * Center, wavelet, and a trellis whose levels are coded by their neighbours.
 *
 * @param stepAnchor the usual step's exponent
 */
public record WaveletScheme(Layout layout, DataType type, Center center, WaveletModel model, int stepAnchor)
        implements SizedScheme {
    @Override
    public SchemeCode code() {
        return SchemeCode.WAVELET;
    }

    @Override
    public BlockCoder open(Kernels kernels) {
        return new WaveletCoder(this, kernels);
    }

    @Override
    public void write(BitWriter out) {
        center.write(out);
        model.write(out);
        out.signed(stepAnchor);
    }

    public static WaveletScheme read(BitReader in, Layout layout, DataType type) {
        Center center = Center.read(in, type);
        MalformedException.require(center.width() == 1, "its wavelet has several centers");
        return new WaveletScheme(
                layout, type, center, WaveletModel.read(in, layout), in.signed(Step.MAX_OCTAVES, "the usual step"));
    }
}
