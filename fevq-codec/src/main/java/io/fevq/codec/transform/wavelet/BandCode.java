package io.fevq.codec.transform.wavelet;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.Activity;
import io.fevq.codec.context.NumberDecoder;
import io.fevq.codec.context.ZeroTrellis;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.layout.Volume;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the encoder and the decoder of a block's bands share: each band's <em>grade</em>, and the contexts that follow from the grades and the levels. Only the bands of a grade above zero are coded, and their levels lie one after another. For one thread.
 */
final class BandCode {
    private static final int MAX_GRADE = 64;

    /** The mean magnitude of grade one is two to this power, on the scale of {@link Activity}. Grades are half octaves. */
    private static final int LEAST_MEAN_BITS = 2;

    final Volume volume;
    final Bands bands;
    final int[] grades;
    final long[] levels;
    final ZeroTrellis trellis = new ZeroTrellis();

    private final WaveletModel model;
    private final BandPriors priors;
    private final Activity activity = new Activity();

    BandCode(WaveletModel model, Layout layout, Kernels kernels) {
        this.model = model;
        volume = new Volume(layout, model.along());
        bands = new Bands(model.depths(), volume, kernels, layout.blockValues());
        priors = new BandPriors(bands, model.inherited(), layout.blockValues());
        grades = new int[bands.bands.length];
        levels = new long[layout.blockValues()];
    }

    void moveTo(BlockCursor block) {
        volume.moveTo(block);
        bands.arrange();
    }

    /** The grade of a band whose levels have this mean magnitude. */
    static int gradeOf(double meanLevel) {
        return (int) Math.min(
                Math.max(Math.rint(2 * (Log2.of(meanLevel) + Activity.FRACTION_BITS - 1 - LEAST_MEAN_BITS)) + 1, 1),
                MAX_GRADE);
    }

    private static long meanOf(int grade) {
        return (grade % 2 == 1 ? 2L : 3L) << (grade - 1) / 2 + LEAST_MEAN_BITS - 1;
    }

    int gradeBits() {
        int bits = 0;
        for (int band = 0; band < bands.count; band++) {
            bits += BitWriter.signedLength(grades[band] - expectedGrade(band), 1);
        }
        return bits;
    }

    private int expectedGrade(int band) {
        return band == 0 ? 24 : grades[band - 1];
    }

    void writeGrades(BitWriter out) {
        for (int band = 0; band < bands.count; band++) {
            out.signed(grades[band] - expectedGrade(band), 1);
        }
    }

    void readGrades(BitReader in) {
        for (int band = 0; band < bands.count; band++) {
            grades[band] = BitReader.within(expectedGrade(band) + in.signed(1), 0, MAX_GRADE, "a band's grade");
        }
    }

    /** Goes through the coded bands. With a decoder it reads their levels, and without one it finds their contexts. */
    void pass(@Nullable NumberDecoder decoder, short[] contexts) {
        priors.start();
        trellis.reset();
        for (int index = 0, from = 0; index < bands.count; index++) {
            Bands.Band band = bands.bands[index];
            if (grades[index] > 0) {
                priors.expect(band, meanOf(grades[index]));
                activity.start(band.extents[0], band.extents[1], band.extents[2], model.rate(), priors.prior[0]);
                activity.expect(priors.prior, model.trust());
                if (decoder != null) {
                    activity.decode(decoder, levels, from, null, trellis);
                } else {
                    activity.contexts(levels, from, null, true, contexts);
                }
                if (index > 0) {
                    priors.learn(band, levels, from);
                }
                from += band.values();
            }
        }
    }

    /** Turns the levels into values in the block's order, in steps. The low band's levels count from its mean. */
    void restore(long lowMean, float[] values, float[] spare) {
        float[] packed = volume.isTurned() ? values : spare;
        for (int index = 0, from = 0; index < bands.count; index++) {
            Bands.Band band = bands.bands[index];
            long offset = index == 0 ? lowMean : 0;
            if (grades[index] == 0) {
                Arrays.fill(packed, band.start, band.start + band.values(), (float) offset);
                continue;
            }
            for (int i = band.start, end = i + band.values(); i < end; i++) {
                long level = levels[from++];
                packed[i] = (float) (level + offset)
                        + (float) (level & (level * level - 2 >> 63)) * ZeroTrellis.FIRST_EXCESS;
            }
        }
        bands.inverse(packed, volume.isTurned() ? spare : values);
        if (volume.isTurned()) {
            volume.turn(spare, values, true);
        }
    }
}
