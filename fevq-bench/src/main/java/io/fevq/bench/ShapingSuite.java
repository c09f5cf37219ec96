package io.fevq.bench;

import io.fevq.shaping.Constellation;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Mapping 8-ASK at length 96 and 168 bits, between bytes and signed symbols. Only the amplitudes' bits are counted. */
final class ShapingSuite extends Suite {
    private static final int LENGTH = 96;
    private static final int BITS = 168;
    private static final int BLOCKS = 4096;

    ShapingSuite() {
        for (String way : List.of("map", "demap")) {
            job(way + " fevq", () -> ours(way.equals("map")));
            job(way + " BigInteger", () -> plain(way.equals("map")));
            ratio(way + " fevq", way + " BigInteger");
        }
    }

    @Override
    String unit() {
        return "bits";
    }

    private static Job ours(boolean map) {
        Constellation link = Constellation.ofBits(8, LENGTH, BITS);
        byte[] bits = new byte[BLOCKS * link.blockBits() / 8];
        new Random(1).nextBytes(bits);
        int[][] blocks = new int[BLOCKS][LENGTH];
        return job(
                map,
                block -> link.map(bits, (long) block * link.blockBits(), blocks[block]),
                block -> link.demap(blocks[block], bits, (long) block * link.blockBits()));
    }

    private static Job plain(boolean map) {
        PlainSphere sphere = new PlainSphere(8, LENGTH, 1120);
        byte[][] bits = new byte[BLOCKS][(BITS + LENGTH) / 8];
        Arrays.stream(bits).forEach(new Random(1)::nextBytes);
        int[][] blocks = new int[BLOCKS][LENGTH];
        return job(
                map,
                block -> sphere.map(bits[block], blocks[block]),
                block -> sphere.demap(blocks[block], bits[block]));
    }

    private static Job job(boolean map, IntConsumer mapping, IntConsumer demapping) {
        IntStream.range(0, BLOCKS).forEach(mapping);
        return new Job(BLOCKS * BITS, () -> {
            IntStream.range(0, BLOCKS).forEach(map ? mapping : demapping);
            return BLOCKS;
        });
    }
}
