package io.fevq.codec.transform.dct;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import java.util.Arrays;

/**
 * How many grades each cell lies above the model. An offset is predicted from the same zone in earlier tiles and from the earlier zones of its own tile; what is sent is a correction, in steps, and most of those are zero.
 */
final class Offsets {
    /** The largest offset, in grades: 45 octaves, more than floats can hold in one block. */
    static final int MAX = 180;

    /** Runs of zeros are Exp-Golomb codes, of an order that the block sends in this many bits. */
    private static final int ORDER_BITS = 2;

    private static final int ORDERS = 1 << ORDER_BITS;

    /** The fractional bits of the running means. */
    private static final int MEAN_BITS = 4;

    /** Zones of up to this many coefficients take the coarse step. */
    private static final int SMALL_ZONE = 16;

    /** In grades: 4.5 dB. */
    private static final int COARSE_STEP = 3;

    /** In grades: 3 dB. */
    private static final int FINE_STEP = 2;

    /** The grades in a step. Few coefficients tell their variance only roughly. */
    final int step;

    final int[] offsets;
    private final int[] corrections;

    /** Running means in sixteenths of a grade: of each zone's offsets, and of how far this tile lies from those. */
    private final int[] usual;

    private int drift;
    private int tiles;

    Offsets(DctModel model, int capacity) {
        step = model.zone() <= SMALL_ZONE ? COARSE_STEP : FINE_STEP;
        offsets = new int[capacity];
        corrections = new int[capacity];
        usual = new int[model.grades().length];
    }

    void start() {
        Arrays.fill(usual, 0);
        drift = 0;
        tiles = 0;
    }

    int predict(int zone) {
        if (zone == 0) {
            drift = 0;
            tiles++;
        }
        return Math.min(Math.max(usual[zone] + drift + (1 << MEAN_BITS - 1) >> MEAN_BITS, -MAX), MAX);
    }

    void settle(int cell, int zone, int predicted, int correction) {
        corrections[cell] = correction;
        offsets[cell] = Math.min(Math.max(predicted + step * correction, -MAX), MAX);
        int surprise = (offsets[cell] << MEAN_BITS) - usual[zone];
        drift += surprise - drift >> 1;
        usual[zone] += tiles == 1 ? surprise : surprise >> 1;
    }

    /** Writes the corrections as runs of zeros, each but the last followed by a sign and a size. */
    void write(int cells, BitWriter out) {
        int best = 0;
        for (int order = 0, least = Integer.MAX_VALUE; order < ORDERS; order++) {
            int bits = 0;
            for (int cell = 0, zeros = 0; cell <= cells; cell++) {
                boolean ends = cell == cells || corrections[cell] != 0;
                bits += ends ? BitWriter.unsignedLength(zeros >> order) + order : 0;
                zeros = ends ? 0 : zeros + 1;
            }
            best = bits < least ? order : best;
            least = Math.min(least, bits);
        }
        out.write(best, ORDER_BITS);
        for (int cell = 0, zeros = 0; cell <= cells; cell++, zeros++) {
            if (cell == cells || corrections[cell] != 0) {
                out.unsigned(zeros >> best);
                out.write(zeros, best);
                zeros = -1;
            }
            if (cell < cells && corrections[cell] != 0) {
                out.flag(corrections[cell] < 0);
                out.unsigned(Math.abs(corrections[cell]) - 1);
            }
        }
    }

    void read(ScanOrder cells, BitReader in) {
        start();
        int order = (int) in.read(ORDER_BITS);
        long zeros = in.unsigned() << order | in.read(order);
        for (int cell = 0; cell < cells.count(); cell++) {
            int correction = 0;
            if (zeros-- == 0) {
                correction = (in.flag() ? -1 : 1) * (1 + in.unsigned(0, 2 * MAX, "a correction"));
                zeros = in.unsigned() << order | in.read(order);
            }
            settle(cell, cells.zones[cell], predict(cells.zones[cell]), correction);
        }
    }
}
