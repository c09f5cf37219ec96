package io.fevq.codec.transform.dct;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.TransformModel;
import java.util.Arrays;

/**
 * {@code dct}: a tiling, and the usual spectrum of a tile. Each block says, zone by zone, how its tiles differ from that.
 *
 * @param grades each position's usual standard deviation, in quarters of an octave, from 0 up
 * @param sorted whether zones take the positions by falling grade, rather than in their own order
 * @param zone how many positions a zone has
 */
public record DctModel(Tiling tiling, int[] grades, boolean sorted, int zone) implements TransformModel {
    static final int MAX_GRADE = 120;

    @Override
    public Transform kind() {
        return Transform.DCT;
    }

    @Override
    public BlockTransform open(Kernels kernels, int capacity) {
        return new DctTransform(this, kernels, capacity);
    }

    /** The positions in the order that zones take them. */
    int[] order() {
        int[] order = new int[grades.length];
        Arrays.setAll(order, position -> (sorted ? MAX_GRADE - grades[position] : 0) << 16 | position);
        Arrays.sort(order);
        Arrays.setAll(order, rank -> order[rank] & 0xFFFF);
        return order;
    }

    @Override
    public void write(BitWriter out) {
        tiling.write(out);
        out.flag(sorted);
        out.unsigned(zone - 1);
        for (int start = 0, end = 0; start < grades.length; start = end) {
            while (end < grades.length && grades[end] == grades[start]) {
                end++;
            }
            out.signed(grades[start] - (start == 0 ? 0 : grades[start - 1]), 1);
            out.unsigned(end - start - 1);
        }
    }

    public static DctModel read(BitReader in, Layout layout) {
        Tiling tiling = Tiling.read(in, layout);
        boolean sorted = in.flag();
        int zone = 1 + in.unsigned(0, Tiling.MAX_POSITIONS - 1, "the zone's size");
        int[] grades = new int[tiling.positions()];
        for (int start = 0, end; start < grades.length; start = end) {
            int grade = BitReader.within(in.signed(1) + (start == 0 ? 0 : grades[start - 1]), 0, MAX_GRADE, "a grade");
            end = start + 1 + in.unsigned(0, grades.length - 1 - start, "a grade's span");
            Arrays.fill(grades, start, end, grade);
        }
        return new DctModel(tiling, grades, sorted, zone);
    }
}
