package io.fevq.codec.minimal.vectors;

import io.fevq.codec.minimal.Alphabet;
import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Coefficients;
import io.fevq.codec.minimal.Feature;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The codes of a model of version 2. */
public final class PrefixCodes {
    private static final long LOW = 1 << 24;

    private final Set<Feature> met;
    private final double[] centre;
    private final UnaryOperator<double[]> inverse;
    private final UnaryOperator<double[]> plainInverse;
    private final int memory;
    private final int words;
    private final int[] anchors = new int[3];
    private final int[] sizes = new int[3];

    /** For each profile, the table of each coded coefficient. */
    private final List<List<Table>> profiles = new ArrayList<>();

    private final Deque<Long> stack = new ArrayDeque<>();
    private long state;

    private record Slot(int cell, int place, int symbol) {}

    private record Table(int cellBits, int rawBits, double gain, int lowest, int[] counts, int[] symbols, int[] ranks) {
        static Table of(int number, int cellBits) {
            double v = StrictMath.pow(2, number / 4.0);
            int rawBits = number > 36 ? (number - 36 + 7) / 8 : 0;
            double[] weights = new double[256];
            Arrays.setAll(
                    weights, i -> Alphabet.g(2 * (i - 128) + (rawBits > 0 ? 1 : 0.5), v / StrictMath.pow(4, rawBits)));
            Alphabet.Counts counts = Alphabet.counts(weights, 1024);
            int[] rising = IntStream.range(0, counts.counts().length)
                    .flatMap(i -> IntStream.generate(() -> i).limit(counts.counts()[i]))
                    .toArray();
            int size = 1024 >> cellBits;
            List<Slot> slots = new ArrayList<>();
            for (int cell = 0; cell < 1 << cellBits; cell++) {
                int[] inCell = new int[counts.counts().length];
                Arrays.stream(rising, cell * size, (cell + 1) * size).forEach(symbol -> inCell[symbol]++);
                for (int symbol = 0; symbol < inCell.length; symbol++) {
                    for (int j = 0; j < inCell[symbol]; j++) {
                        slots.add(new Slot(cell, (2 * j + 1) * 1024 / inCell[symbol], symbol));
                    }
                }
            }
            slots.sort(Comparator.comparingInt(Slot::cell)
                    .thenComparingInt(Slot::place)
                    .thenComparingInt(Slot::symbol));
            int[] symbols = slots.stream().mapToInt(Slot::symbol).toArray();
            int[] ranks = new int[1024];
            int[] seen = new int[counts.counts().length];
            for (int i = 0; i < 1024; i++) {
                int slot = (i % (1 << cellBits)) * size + (i >> cellBits);
                ranks[slot] = seen[symbols[slot]]++;
            }
            return new Table(
                    cellBits, rawBits, Math.sqrt((v - 0.25) / v), counts.lowest(), counts.counts(), symbols, ranks);
        }
    }

    public PrefixCodes(
            Bits in,
            double[] centre,
            UnaryOperator<double[]> inverse,
            UnaryOperator<double[]> plainInverse,
            Set<Feature> met) {
        this.met = met;
        this.centre = centre;
        this.inverse = inverse;
        this.plainInverse = plainInverse;
        memory = in.u();
        words = in.u();
        for (int field = 0; field < 3; field++) {
            anchors[field] = in.s();
            sizes[field] = in.u();
        }
        while (profiles.size() < 4) {
            List<Table> tables = new ArrayList<>();
            int number = 0;
            for (int spans = in.u() + 1; spans > 0; spans--) {
                int length = in.u() + 1;
                number += in.s();
                tables.addAll(Collections.nCopies(length, Table.of(number, (int) in.bits(2))));
            }
            profiles.add(tables);
        }
    }

    public double[] readCode(byte[] code) {
        Bits in = new Bits(code);
        Bits prefix = new Bits(in.bytes(8L * words));
        int resolution = Math.max(2, Math.min(12, Bits.length(centre.length - 1) - 2));
        boolean unit = in.flag();
        long notches = in.bits(sizes[0]);
        int profile = notches > 0 ? 0 : (int) in.bits(2);
        if (notches == 0 && profile == 0) {
            met.add(Feature.EMPTY_HEAD);
            return unit ? centre.clone() : new double[centre.length];
        }
        boolean centred = profile == 0 || in.flag();
        notches = profile == 0 ? anchors[0] + notches : in.bits(9 + resolution) << 55 - resolution >> 55 - resolution;
        in.bits(profile == 0 ? sizes[1] + sizes[2] : words == 0 ? 0 : 8 + 2 * (resolution / 2 + 1));
        met.add(profile == 0 ? Feature.SHORT_HEAD : profile == 3 ? Feature.PLAIN_PROFILE : Feature.LONG_HEAD);
        met.add(words == 0 ? Feature.NO_PREFIX : Feature.CELL);
        readTail(in);
        double[] values = (profile == 3 ? plainInverse : inverse)
                .apply(coefficients(profiles.get(profile), prefix, Math.pow(2, notches / (double) (1 << resolution))));
        Arrays.setAll(values, i -> values[i] + (centred ? centre[i] : 0));
        double squared = Arrays.stream(values).map(value -> value * value).sum();
        if (unit && squared > 0x1p-10 && squared < 0x1p10) {
            met.add(Feature.UNIT_HEAD);
            Arrays.setAll(values, i -> values[i] / Math.sqrt(squared));
        }
        if (!centred) {
            met.add(Feature.UNCENTRED_CODE);
        }
        return values;
    }

    private void readTail(Bits in) {
        state = in.bits(in.left() % 32);
        stack.clear();
        while (in.hasMore()) {
            stack.addLast(in.bits(32));
        }
        while (state < LOW && !stack.isEmpty()) {
            settle();
        }
    }

    private double[] coefficients(List<Table> tables, Bits prefix, double step) {
        double[] values = new double[centre.length];
        for (int i = 0, walk = 0; i < tables.size(); i++) {
            Table table = tables.get(i);
            int z = walk & 1;
            int size = 1024 >> table.cellBits;
            long cell = prefix.bits(table.cellBits);
            int slot = (int) ((z == 1 ? cell : (1 << table.cellBits) - 1 - cell) * size + state % size);
            int index = table.symbols[slot];
            state = state / size * table.counts[index] + table.ranks[slot];
            settle();
            long symbol = table.lowest + index;
            if (index == 0 || index == table.counts.length - 1) {
                met.add(Feature.TAIL_ESCAPE);
                int length = 0;
                while (take(1) == 1) {
                    length++;
                }
                symbol += (index == 0 ? -1 : 1) * ((1L << length) - 1 + take(length));
            }
            if (table.rawBits > 0) {
                met.add(Feature.TAIL_RAW_BITS);
                symbol = (symbol << table.rawBits) + take(table.rawBits);
            }
            values[i] = (2 * (z == 1 ? symbol : -symbol) + z - 0.5) * table.gain * step;
            walk = (walk ^ z * Coefficients.H0[memory] ^ (int) (symbol & 1) * Coefficients.H1[memory]) >> 1;
        }
        return values;
    }

    private long take(int bits) {
        long taken = state % (1L << bits);
        state >>= bits;
        settle();
        return taken;
    }

    private void settle() {
        if (state >= LOW << 32) {
            met.add(Feature.WORD_PUT_BACK);
            stack.addFirst(state % (1L << 32));
            state >>= 32;
        } else if (state < LOW && !stack.isEmpty()) {
            state = (state << 32) + stack.removeFirst();
        }
    }
}
