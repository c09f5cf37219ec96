package io.fevq.codec.transform.dct;

import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.WaterFilling;
import java.util.Arrays;

/** Chooses each cell's offset so that the bits of the correction and of the coefficients, with their error priced in bits, are fewest. */
final class OffsetSearch {
    /** Levels count half octaves of variance from the water level, and those from this one up are coded. */
    private static final int CODED = 2;

    private static final int RANGE = 512;

    /** Two to the power of minus half the level, from minus {@link #RANGE} on. */
    private static final double[] INVERSES = new double[2 * RANGE];

    static {
        for (int i = 0; i < INVERSES.length; i++) {
            INVERSES[i] = Log2.pow((RANGE - i) / 2.0);
        }
    }

    private final double[] ideals;
    private final int[] histogram = new int[2 * RANGE];
    private final Runs bins = new Runs();
    private double perWater;

    OffsetSearch(int capacity) {
        ideals = new double[capacity];
    }

    void choose(ScanOrder cells, double[] energies, int bits, Offsets offsets) {
        double water = findWater(cells, energies, bits);
        perWater = Log2.pow(-water / 2);
        int base = base(cells, water);
        // Corrections must leave most of a small budget to the values.
        double price = Math.max(1, 6.0 * cells.count() / Math.max(bits, 1));
        offsets.start();
        for (int cell = 0; cell < cells.count(); cell++) {
            int predicted = offsets.predict(cells.zones[cell]);
            double ideal =
                    Math.max(ideals[cell] - water, Math.min(base + predicted, CODED - 1.5 - topGrade(cells, cell)))
                            - base;
            int wanted =
                    (int) Math.rint((Math.min(Math.max(ideal, -Offsets.MAX), Offsets.MAX) - predicted) / offsets.step);
            int best = 0;
            double least = wanted == 0 ? 0 : cost(cells, energies, cell, base + predicted);
            for (int size = Math.max(1, Math.abs(wanted) - 1); size <= Math.abs(wanted); size++) {
                int correction = wanted < 0 ? -size : size;
                double cost = cost(cells, energies, cell, base + predicted + offsets.step * correction)
                        + price * (1.5 + BitWriter.unsignedLength(size - 1));
                best = cost < least ? correction : best;
                least = Math.min(least, cost);
            }
            offsets.settle(cell, cells.zones[cell], predicted, best);
        }
    }

    /** Finds each cell's own best offset, and returns the water level; both in half octaves. */
    private double findWater(ScanOrder cells, double[] energies, int bits) {
        Arrays.fill(histogram, 0);
        for (int cell = 0; cell < cells.count(); cell++) {
            double sum = 0;
            for (int segment = cells.firsts[cell]; segment < cells.firsts[cell + 1]; segment++) {
                sum += energies[segment] * INVERSES[RANGE + cells.grades[segment]];
            }
            int count = cells.starts[cells.firsts[cell + 1]] - cells.starts[cells.firsts[cell]];
            ideals[cell] = Math.max(2 * Log2.of(sum / count), -RANGE);
            int bin = RANGE + (int) Math.rint(ideals[cell]);
            for (int segment = cells.firsts[cell]; sum > 0 && segment < cells.firsts[cell + 1]; segment++) {
                histogram[bin + cells.grades[segment]] += cells.length(segment);
            }
        }
        bins.clear();
        for (int bin = 0; bin < histogram.length; bin++) {
            if (histogram[bin] > 0) {
                bins.add(histogram[bin], 0, histogram[bin] / INVERSES[bin]);
            }
        }
        return 2 * WaterFilling.logLevel(bins, Math.max(bits / 2, bits - 2 * cells.count() - 70));
    }

    /** The level of offset and grade zero: where the first tile's coded cells lie, or else any tile's. */
    private int base(ScanOrder cells, double water) {
        double sum = 0;
        int count = 0;
        for (int cell = 0; cell < cells.count() && (count == 0 || cells.zones[cell] > 0); cell++) {
            if (ideals[cell] - water + topGrade(cells, cell) > 0) {
                sum += ideals[cell] - water;
                count++;
            }
        }
        return (int) Math.rint(sum / Math.max(count, 1));
    }

    private static int topGrade(ScanOrder cells, int cell) {
        int top = 0;
        for (int segment = cells.firsts[cell]; segment < cells.firsts[cell + 1]; segment++) {
            top = Math.max(top, cells.grades[segment]);
        }
        return top;
    }

    private double cost(ScanOrder cells, double[] energies, int cell, int offset) {
        double bits = 0;
        for (int segment = cells.firsts[cell]; segment < cells.firsts[cell + 1]; segment++) {
            int level = Math.min(offset + cells.grades[segment], RANGE - 1);
            double energy = Log2.HALF_NAT * energies[segment] * perWater;
            bits += level < CODED
                    ? energy / 1.11
                    : cells.length(segment) * level / 4.0 + energy * INVERSES[RANGE + level];
        }
        return bits;
    }
}
