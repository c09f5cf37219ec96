package io.fevq.codec.transform.wavelet;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.Activity;
import io.fevq.codec.layout.Layout;

/**
 * What all blocks share about their wavelet.
 *
 * @param along the layout's axis that a {@link Volume} puts last
 * @param depths how often the planes, the rows and the values of a row are split
 * @param rate how quickly the neighbours' magnitudes are forgotten, in sixteenths
 * @param trust the neighbours' weight against that of the coarser bands, in sixteenths
 * @param inherited how much of a magnitude's expectation follows the coarser bands rather than its own band's mean, in sixteenths
 */
public record WaveletModel(int along, int[] depths, int rate, int trust, int inherited) {
    public static final int MAX_DEPTH = 7;

    public void write(BitWriter out) {
        out.unsigned(along);
        for (int depth : depths) {
            out.write(depth, 3);
        }
        out.write(rate, Activity.WEIGHT_BITS);
        out.write(trust, Activity.WEIGHT_BITS);
        out.write(inherited, Activity.WEIGHT_BITS);
    }

    public static WaveletModel read(BitReader in, Layout layout) {
        int along = in.unsigned(0, layout.rank() - 1, "the wavelet's axis");
        int[] depths = {(int) in.read(3), (int) in.read(3), (int) in.read(3)};
        return new WaveletModel(
                along, depths, (int) in.read(Activity.WEIGHT_BITS), (int) in.read(Activity.WEIGHT_BITS), (int)
                        in.read(Activity.WEIGHT_BITS));
    }
}
