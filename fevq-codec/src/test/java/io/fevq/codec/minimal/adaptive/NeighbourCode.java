package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads one string of symbols, each under odds that its neighbours choose. */
public final class NeighbourCode {
    private static final class Odds {
        private long chance = 1 << 21;
        private int count;

        int turn(RangeCode code) {
            int ones = (int) Math.max(1, chance >> 10);
            boolean one = code.slot() < ones;
            code.take(one ? 0 : ones, one ? ones : 4096 - ones);
            chance += ((one ? (1 << 22) - 1 : 0) - chance) * (65_536 / (count + 2)) >> 16;
            count = Math.min(255, count + 1);
            return one ? 1 : 0;
        }
    }

    private final int alphabet;
    private final int[] distances;
    private final Odds allEqual = new Odds();
    private final Map<List<Integer>, Odds> byPrefix = new HashMap<>();
    private final Map<List<Integer>, Odds> byDigits = new HashMap<>();

    /** A plane of 0 is none. */
    public NeighbourCode(int alphabet, int width, int plane, Set<Feature> met) {
        this.alphabet = alphabet;
        if (width == 0) {
            distances = new int[0];
        } else if (width <= 2) {
            met.add(Feature.NEIGHBOURS_IN_A_LINE);
            distances = new int[] {1, 2, 3, 4, 5, 6};
        } else {
            met.add(plane > 0 ? Feature.NEIGHBOURS_IN_PLANES : Feature.NEIGHBOURS_IN_ROWS);
            distances = new int[] {1, 2, width - 1, width, width + 1, plane > 0 ? plane : 2 * width};
        }
    }

    public int[] read(Bits in, boolean[] skipped) {
        RangeCode code = new RangeCode(in);
        int[] symbols = new int[skipped.length];
        int[] neighbours = new int[distances.length];
        for (int i = 0; i < symbols.length; i++) {
            if (skipped[i]) {
                symbols[i] = i == 0 ? 0 : symbols[i - 1];
                continue;
            }
            boolean equal = neighbours.length > 0;
            for (int k = 0; k < neighbours.length; k++) {
                neighbours[k] = i < distances[k] ? 0 : symbols[i - distances[k]];
                equal &= neighbours[k] == neighbours[0];
            }
            symbols[i] = equal && allEqual.turn(code) == 1 ? neighbours[0] : readBits(code, neighbours);
        }
        code.finish();
        return symbols;
    }

    private int readBits(RangeCode code, int[] neighbours) {
        int depth = Bits.length(alphabet - 1);
        int prefix = 0;
        for (int j = 0; j < depth; j++) {
            int below = depth - 1 - j;
            if ((2 * prefix + 1) << below >= alphabet) {
                prefix *= 2;
                continue;
            }
            int digits = 0;
            for (int neighbour : neighbours) {
                digits = 3 * digits + (neighbour >> (below + 1) == prefix ? 1 + (neighbour >> below & 1) : 0);
            }
            Odds odds = digits == 0
                    ? byPrefix.computeIfAbsent(List.of(j, prefix), key -> new Odds())
                    : byDigits.computeIfAbsent(List.of(Math.min(j, 3), digits), key -> new Odds());
            prefix = 2 * prefix + odds.turn(code);
        }
        return prefix;
    }
}
