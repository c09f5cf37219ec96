package io.fevq.codec.entropy;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import java.util.Arrays;

/**
 * Codes two symbols with one look-up, which halves the entropy coder's work. Pairs are ranked by their distance from the mean. The likely
 * ones have counts of their own, and the others share an escape that is followed by their rank.
 */
public final class PairTable {
    /** A token holds each of its symbols in this many bits, the first one highest. Token 0 is the escape. */
    static final int FIELD_BITS = Kernels.PAIR_FIELD_BITS;

    /** The symbol that a field of zero stands for. */
    static final int LOW = -(1 << FIELD_BITS - 1);

    /** Pairs have a rank if both symbols lie from minus this up to it. */
    private static final int REACH = 32;

    private static final int SIDE = 2 * REACH;
    private static final int RANKS = SIDE * SIDE;

    /** A pair with a smaller share of the states is cheaper behind the escape than with a count of one. */
    private static final double LEAST_COUNT = 0.7;

    /** The order of the code for the symbols of a pair that has no rank. */
    private static final int FAR_ORDER = 5;

    private static final Ranking CENTERED = Ranking.around(0);
    private static final Ranking SHIFTED = Ranking.around(1);

    final AnsTable states;
    private final Ranking ranking;
    private final double cost;

    /** How many ranks have counts. */
    private final int likely;

    /** The order of the code for an escape's rank. Ranks fall off geometrically, over about a fifth of the likely ones. */
    private final int order;

    /** The places in the square of side {@link #SIDE} by rank, and the ranks by place. */
    private record Ranking(int[] places, int[] ranks) {
        static Ranking around(int quarters) {
            int[] places = new int[RANKS];
            for (int place = 0; place < RANKS; place++) {
                int across = 4 * first(place) + quarters;
                int along = 4 * second(place) + quarters;
                places[place] = (across * across + along * along) * RANKS + place;
            }
            Arrays.sort(places);
            int[] ranks = new int[RANKS];
            for (int rank = 0; rank < RANKS; rank++) {
                places[rank] %= RANKS;
                ranks[places[rank]] = rank;
            }
            return new Ranking(places, ranks);
        }
    }

    /**
     * A table for independent symbols, whose weights are given from -128 on and fall below {@link #LEAST_COUNT} within a token's fields.
     *
     * @param shifted whether the weights are centered on minus a quarter, as the trellis's are, and not on zero
     */
    public PairTable(double[] weights, boolean shifted) {
        ranking = shifted ? SHIFTED : CENTERED;
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        int zero = weights.length / 2;
        int[] counts = new int[1 << 2 * FIELD_BITS];
        double left = Frequencies.TOTAL;
        int rank = 0;
        for (; ; rank++) {
            int first = first(ranking.places[rank]);
            int second = second(ranking.places[rank]);
            double share = weights[zero + first] * weights[zero + second] * Frequencies.TOTAL / (sum * sum);
            if (share < LEAST_COUNT) {
                break;
            }
            counts[token(first, second)] = (int) Math.rint(share);
            left -= share;
        }
        counts[0] = Math.max(1, (int) Math.rint(left));
        likely = rank;
        order = Math.max(0, 29 - Integer.numberOfLeadingZeros(likely));
        states = new AnsTable(Frequencies.settle(counts, Frequencies.TOTAL), 0, false);
        double bits = 0;
        for (rank = 0; rank < RANKS; rank++) {
            int first = first(ranking.places[rank]);
            int second = second(ranking.places[rank]);
            int count = counts[rank < likely ? token(first, second) : 0];
            bits += weights[zero + first]
                    * weights[zero + second]
                    * (Frequencies.TOTAL_BITS - Log2.of(count) + (rank < likely ? 0 : escapeLength(first, second)));
        }
        cost = bits / (2 * sum * sum);
    }

    /** The mean bits of a symbol that follows the weights. */
    public double cost() {
        return cost;
    }

    private static int token(int first, int second) {
        return first - LOW << FIELD_BITS | second - LOW;
    }

    private static int first(int place) {
        return place / SIDE - REACH;
    }

    private static int second(int place) {
        return place % SIDE - REACH;
    }

    private int rank(int first, int second) {
        return (first + REACH | second + REACH) >>> Integer.numberOfTrailingZeros(SIDE) == 0
                ? ranking.ranks[(first + REACH) * SIDE + second + REACH]
                : RANKS;
    }

    /** The bits that {@link #writeEscape} writes. */
    int escapeLength(int first, int second) {
        int rank = rank(first, second);
        int bits = BitWriter.unsignedLength(rank - likely >> order) + order;
        return rank < RANKS
                ? bits
                : bits + BitWriter.signedLength(first, FAR_ORDER) + BitWriter.signedLength(second, FAR_ORDER);
    }

    void writeEscape(BitWriter out, int first, int second) {
        int rank = rank(first, second);
        out.unsigned(rank - likely, order);
        if (rank == RANKS) {
            out.signed(first, FAR_ORDER);
            out.signed(second, FAR_ORDER);
        }
    }

    /** Reads an escaped pair into two places. */
    void readEscape(BitReader in, int[] symbols, int first, int second) {
        int rank = likely + BitReader.within(in.unsigned(order), 0, RANKS - likely, "an escape");
        symbols[first] = rank < RANKS ? first(ranking.places[rank]) : readFar(in);
        symbols[second] = rank < RANKS ? second(ranking.places[rank]) : readFar(in);
    }

    private static int readFar(BitReader in) {
        return BitReader.within(in.signed(FAR_ORDER), -AnsDecoder.MAX_SYMBOL, AnsDecoder.MAX_SYMBOL, "an escape");
    }
}
