package io.fevq.codec.minimal.bounded;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.ValueType;

/** Lists of places, and the patches that are made of one. */
final class Places {
    private Places() {}

    static int[] read(Bits in, int limit) {
        int[] places = new int[in.u()];
        long average = 8L * (limit / (places.length + 1));
        int before = -1;
        for (int i = 0; i < places.length; i++) {
            int order = Bits.length((average - average / 4) / 16);
            long gap = ((long) in.zeros() << order) + in.bits(order);
            average += gap - average / 8;
            places[i] = Math.toIntExact(before + 1 + gap);
            before = places[i];
        }
        return places;
    }

    /** Reads patches and applies them. Returns whether there were any. */
    static boolean patch(Bits in, long[] patterns, ValueType type) {
        int[] places = read(in, patterns.length);
        for (int place : places) {
            boolean minus = in.flag();
            long size = in.flag() ? 1 + in.wide() : 1;
            patterns[place] = type.ofRank(type.rank(patterns[place]) + (minus ? -size : size));
        }
        return places.length > 0;
    }
}
