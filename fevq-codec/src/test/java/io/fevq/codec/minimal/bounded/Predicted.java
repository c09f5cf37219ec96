package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Block;
import io.fevq.codec.minimal.Feature;
import io.fevq.codec.minimal.ValueType;
import io.fevq.codec.minimal.adaptive.Means;
import io.fevq.codec.minimal.adaptive.NeighbourCode;
import io.fevq.codec.minimal.adaptive.NumberCode;
import io.fevq.codec.minimal.adaptive.Volume;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** The scheme {@code predicted}. */
public final class Predicted {
    private final Set<Feature> met;
    private final ValueType type;
    private final Lattice lattice;
    private final long step;
    private final int along;
    private final boolean signal;
    private final int rate;

    public Predicted(Bits in, ValueType type, Set<Feature> met) {
        this.met = met;
        this.type = type;
        lattice = new Lattice(in, new Limits(in, type, met), met);
        step = 2 * in.u(0) + 1;
        along = in.u();
        signal = in.flag();
        rate = (int) in.bits(4);
    }

    public long[] readBlock(Block block) {
        Bits in = new Bits(block.bytes());
        int[] order = Volume.order(block.extents(), along);
        Volume volume = Volume.of(block.extents(), along);
        if (along != block.extents().length - 1) {
            met.add(Feature.TURNED_PREDICTION);
        }
        boolean[] masked = new boolean[order.length];
        for (int i = 0; i < order.length; i++) {
            masked[i] = block.masked()[order[i]];
        }
        int[] signs = lattice.signs() > 0 ? readSigns(in, volume, masked) : new int[order.length];
        for (int i = 0; i < order.length; i++) {
            if (!masked[i] && signs[i] == Lattice.ZERO) {
                met.add(Feature.ZERO_SIGN);
                masked[i] = true;
            }
        }
        long[] numbers = readNumbers(in, volume, masked);
        long[] patterns = new long[order.length];
        for (int i = 0; i < order.length; i++) {
            patterns[order[i]] = lattice.pattern(numbers[i], signs[i]);
        }
        if (Places.patch(in, patterns, type)) {
            met.add(Feature.PATCHED_PREDICTION);
        }
        return patterns;
    }

    private int[] readSigns(Bits in, Volume volume, boolean[] masked) {
        int common = in.u();
        met.add(common > 0 ? Feature.EQUAL_SIGNS : Feature.CODED_SIGNS);
        if (common > 0) {
            return IntStream.range(0, masked.length).map(i -> common - 1).toArray();
        }
        int plane = volume.planes() > 1 ? volume.rows() * volume.places() : 0;
        return new NeighbourCode(lattice.signs(), volume.places(), plane, met).read(in, masked);
    }

    private long[] readNumbers(Bits in, Volume volume, boolean[] masked) {
        long[] numbers = new long[masked.length];
        if (IntStream.range(0, masked.length).allMatch(i -> masked[i])) {
            return numbers;
        }
        if (in.flag()) {
            met.add(Feature.EQUAL_NUMBERS);
            Arrays.fill(numbers, in.wides());
            return numbers;
        }
        long base = in.wides() * step;
        long unit = in.u(0) + 1;
        int rawBits = in.u();
        long range = in.wide() * step;
        long centre = in.bits(8) * range >> 8;
        long[] residuals = readResiduals(in, signal ? new Volume(1, 1, masked.length) : volume, masked);
        Arrays.setAll(residuals, i -> step * residuals[i]);
        long[] y = new Prediction(volume, signal, -centre, range - centre, met).run(in, residuals, masked);
        for (int i = 0; i < numbers.length; i++) {
            if (!masked[i]) {
                numbers[i] = base + unit * (((y[i] + centre) << rawBits) + in.bits(rawBits));
            }
        }
        if (step > 1) {
            met.add(Feature.ODD_STEP);
        }
        if (unit > 1) {
            met.add(Feature.COMMON_UNIT);
        }
        if (rawBits > 0) {
            met.add(Feature.PREDICTED_RAW_BITS);
        }
        return numbers;
    }

    private long[] readResiduals(Bits in, Volume box, boolean[] masked) {
        Means means = new Means(box, rate, 1L << (in.u(1) + 9));
        NumberCode code = new NumberCode(in, met);
        long[] residuals = new long[masked.length];
        for (int i = 0; i < residuals.length; i++) {
            if (masked[i]) {
                met.add(Feature.SKIPPED_NUMBER);
                means.skip(i);
            } else {
                residuals[i] = code.next(means.local(i), false);
                means.learn(i, 1024 * Math.abs(residuals[i]));
            }
        }
        code.finish();
        return residuals;
    }
}
