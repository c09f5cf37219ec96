package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Box;
import io.fevq.codec.minimal.Centres;
import io.fevq.codec.minimal.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The scheme {@code wavelet}. */
public final class Wavelet {
    private static final List<Feature> AXES =
            List.of(Feature.WAVELET_ONE_AXIS, Feature.WAVELET_TWO_AXES, Feature.WAVELET_THREE_AXES);

    private final Set<Feature> met;
    private final Centres centres;
    private final int along;
    private final int[] depths = new int[3];
    private final int rate;
    private final int trust;
    private final int inherited;
    private final int stepAnchor;

    public Wavelet(Bits in, boolean floatCentres, Set<Feature> met) {
        this.met = met;
        centres = new Centres(in, floatCentres, met);
        along = in.u();
        Arrays.setAll(depths, axis -> (int) in.bits(3));
        rate = (int) in.bits(4);
        trust = (int) in.bits(4);
        inherited = (int) in.bits(4);
        stepAnchor = in.s();
    }

    public double[] readBlock(Block block) {
        Bits in = new Bits(block.bytes());
        double[] values = centres.first(block.size());
        if (!in.hasMore() || !in.flag()) {
            met.add(Feature.WAVELET_CENTRE);
            return values;
        }
        double step = Math.pow(2, stepAnchor + in.s(9) / 512.0);
        long mean = in.s(6);
        Volume volume = Volume.of(block.extents(), along);
        List<Split> splits = Split.all(volume, depths);
        Volume low = splits.isEmpty() ? volume : splits.get(0).low();
        Box lowBand = new Box(volume.extents(), new int[3], low.extents());
        double[] coefficients = new double[volume.size()];
        if (in.flag()) {
            readLevels(in, lowBand, splits, coefficients);
        } else {
            met.add(Feature.WAVELET_MEAN);
        }
        for (int index : lowBand.indices()) {
            coefficients[index] += mean;
        }
        for (Split split : splits) {
            met.add(AXES.get((int) IntStream.range(0, 3).filter(split::splits).count() - 1));
            split.undo(coefficients, volume);
        }
        if (along != block.extents().length - 1) {
            met.add(Feature.TURNED_WAVELET);
        }
        int[] order = Volume.order(block.extents(), along);
        for (int i = 0; i < order.length; i++) {
            values[order[i]] += coefficients[i] * step;
        }
        return values;
    }

    private void readLevels(Bits in, Box lowBand, List<Split> splits, double[] coefficients) {
        Volume volume = Volume.of(lowBand.grid());
        int bands = 1
                + splits.stream().mapToInt(split -> split.bands(volume).size()).sum();
        Levels levels = new Levels(in, bands, rate, trust, met);
        Priors priors = new Priors(Volume.of(lowBand.extents()), inherited);
        place(levels.nextBand(Volume.of(lowBand.extents()), priors), lowBand, coefficients);
        for (Split split : splits) {
            for (Box band : split.bands(volume)) {
                long[] read = levels.nextBand(Volume.of(band.extents()), priors);
                priors.add(Volume.of(band.extents()), read);
                place(read, band, coefficients);
            }
            priors.refine(split);
        }
        levels.finish();
    }

    private static void place(long[] levels, Box band, double[] coefficients) {
        int[] indices = band.indices();
        for (int i = 0; i < indices.length; i++) {
            coefficients[indices[i]] = Math.abs(levels[i]) == 1 ? 1.125 * levels[i] : levels[i];
        }
    }
}
