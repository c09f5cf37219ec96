package io.fevq.codec.cosine;

import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import java.util.Arrays;

/**
 * How many grades each cell lies above the model. An offset is predicted from the same zone in earlier tiles and from the earlier zones of its own tile; what is sent is a correction, in steps, and most of those are zero.
 */
final class Offsets {
    static final int MAX = 180;
    private static final int ORDERS = 4;

    /** The grades in a step. Few coefficients tell their variance only roughly. */
    final int step;

    final int[] offsets;
    private final int[] corrections;

    /** Running means in sixteenths of a grade: of each zone's offsets, and of how far this tile lies from those. */
    private final int[] usual;

    private int drift;
    private int tiles;

    Offsets(DctModel model, int capacity) {
        step = model.zone() <= 16 ? 3 : 2;
        offsets = new int[capacity];
        corrections = new int[capacity];
        usual = new int[model.grades().length + 16];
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
        return Math.min(Math.max(usual[zone] + drift + 8 >> 4, -MAX), MAX);
    }

    void settle(int cell, int zone, int predicted, int correction) {
        corrections[cell] = correction;
        offsets[cell] = Math.min(Math.max(predicted + step * correction, -MAX), MAX);
        int surprise = 16 * offsets[cell] - usual[zone];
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
        out.write(best, 2);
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

    void read(Cells cells, BitReader in) {
        start();
        int order = (int) in.read(2);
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
