package io.fevq.codec.scan;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * {@link Weights} rounded to four bits so that its product with a prefix takes four
 * bit counts a word. A probe lies in an array of longs, where it can be stored and read as it is: three doubles, then
 * for each word the four planes of its weights and their unit.
 */
final class Probe {
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int PLANES = 4;
    private static final int LEVELS = 1 << PLANES;
    private static final int PER_WORD = PLANES + 1;

    /** The product if no bit differed, what each unit of difference takes from it, and the deviation of its error. */
    private static final int BEST = 0;

    private static final int SCALE = 1;
    private static final int DEVIATION = 2;
    private static final int FIELDS = 3;

    /** The largest unit of a word. A count of differences then fits an int for the widest vectors. */
    private static final int LARGEST_UNIT = 1 << 12;

    private Probe() {}

    static int longs(int words) {
        return FIELDS + PER_WORD * words;
    }

    /**
     * Writes a probe over zeros. Its product with a prefix, times the code's stretch, estimates the query's with the coefficients, in steps.
     */
    static void write(Weights weights, long[] out, int at) {
        double[] values = weights.values();
        double scale = weights.peak(0, values.length) / LEVELS / LARGEST_UNIT;
        double agreement = 0;
        double rounded = 0;
        long best = 0;
        for (int word = 0, to = at + FIELDS; scale > 0 && word < weights.words(); word++, to += PER_WORD) {
            int unit = Math.max(1, (int) Math.rint(weights.peak(Long.SIZE * word, Long.SIZE) / scale / LEVELS));
            double perLevel = 0.5 / (unit * scale);
            long ones = 0;
            long twos = 0;
            long fours = 0;
            long eights = 0;
            for (int bit = Long.SIZE * word; bit < Long.SIZE * (word + 1); bit++) {
                long level = Math.min(Math.max((int) (values[bit] * perLevel + LEVELS / 2.0), 0), LEVELS - 1);
                double kept = (double) (2 * level - (LEVELS - 1)) * unit * scale;
                agreement += kept * values[bit];
                rounded += kept * kept;
                int place = Weights.place(bit);
                ones |= (level & 1) << place;
                twos |= (level >> 1 & 1) << place;
                fours |= (level >> 2 & 1) << place;
                eights |= level >> 3 << place;
            }
            out[to] = ones;
            out[to + 1] = twos;
            out[to + 2] = fours;
            out[to + 3] = eights;
            out[to + PLANES] = unit;
            best += (long) unit * (LEVELS - 1) * Long.SIZE;
        }
        double gain = weights.gain(agreement);
        out[at + BEST] = Double.doubleToRawLongBits(gain * scale * (double) best);
        out[at + SCALE] = Double.doubleToRawLongBits(2 * gain * scale);
        out[at + DEVIATION] = Double.doubleToRawLongBits(weights.deviation(gain * gain * rounded));
    }

    /** The product with a prefix, from the weighted count of the bits in which they differ. */
    static double product(long[] probe, int at, int words, byte[] code, int codeAt) {
        int sum = 0;
        for (int word = 0; word < words; word++) {
            int from = at + FIELDS + PER_WORD * word;
            sum += (int) probe[from + PLANES]
                    * count(
                            (long) WORDS.get(code, codeAt + Long.BYTES * word),
                            probe[from],
                            probe[from + 1],
                            probe[from + 2],
                            probe[from + 3]);
        }
        return Double.longBitsToDouble(probe[at + BEST]) - sum * Double.longBitsToDouble(probe[at + SCALE]);
    }

    private static int count(long bits, long ones, long twos, long fours, long eights) {
        return Long.bitCount(bits ^ ones)
                + 2 * Long.bitCount(bits ^ twos)
                + 4 * (Long.bitCount(bits ^ fours) + 2 * Long.bitCount(bits ^ eights));
    }

    /** The deviation of the error of a product. */
    static double deviation(long[] probe, int at) {
        return Double.longBitsToDouble(probe[at + DEVIATION]);
    }
}
