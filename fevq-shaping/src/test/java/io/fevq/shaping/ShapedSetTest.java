package io.fevq.shaping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fevq.knapsack.Solver;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counting, indexing and the nearest member against a plain list of all sequences. */
class ShapedSetTest {
    private static int[][] costs(Random random) {
        int[] shared = random.ints(1 + random.nextInt(6), 0, 9).toArray();
        boolean differ = random.nextBoolean();
        int factor = 1 + random.nextInt(3);
        return Stream.generate(() -> Arrays.stream(
                                differ
                                        ? random.ints(1 + random.nextInt(6), 0, 9)
                                                .toArray()
                                        : shared)
                        .map(cost -> factor * cost)
                        .toArray())
                .limit(1 + random.nextInt(5))
                .toArray(int[][]::new);
    }

    private static long cost(int[][] costs, int[] sequence) {
        return IntStream.range(0, sequence.length)
                .map(i -> costs[i][sequence[i]])
                .sum();
    }

    private static List<int[]> members(int[][] costs, long budget) {
        Stream<int[]> all = Stream.of(new int[0]);
        for (int[] row : costs) {
            all = all.flatMap(head -> IntStream.range(0, row.length)
                    .mapToObj(symbol -> IntStream.concat(Arrays.stream(head), IntStream.of(symbol))
                            .toArray()));
        }
        return all.filter(sequence -> cost(costs, sequence) <= budget).toList();
    }

    private static ShapedSet someSet(int[][] costs, Random random) {
        return ShapedSet.of(
                costs,
                Arrays.stream(costs)
                        .mapToInt(row -> row[random.nextInt(row.length)])
                        .sum());
    }

    @Property(tries = 150, seed = "1")
    void indicesAreLexicographicRanks(@ForAll long seed) {
        Random random = new Random(seed);
        int[][] costs = costs(random);
        ShapedSet set = someSet(costs, random);
        List<int[]> members = members(costs, set.budget());
        assertThat(set.count()).isEqualTo(members.size());
        Enumerator enumerator = set.enumerator(Enumerator.Coverage.EVERY_INDEX);
        for (int rank = 0; rank < members.size(); rank++) {
            assertThat(enumerator.sequence(BigInteger.valueOf(rank))).isEqualTo(members.get(rank));
            assertThat(enumerator.index(members.get(rank))).isEqualTo(rank);
        }
        assertThatIllegalArgumentException().isThrownBy(() -> enumerator.sequence(set.count()));
    }

    @Property(tries = 150, seed = "2")
    void theBudgetForBitsIsTight(@ForAll long seed) {
        Random random = new Random(seed);
        int[][] costs = costs(random);
        int size = someSet(costs, random).count().intValue();
        int above = 32 - Integer.numberOfLeadingZeros(size);
        ShapedSet largest = ShapedSet.largestWithin(costs, above);
        int more = members(costs, largest.budget() + largest.excess.unit()).size();
        assertThat(members(costs, largest.budget())).hasSizeLessThanOrEqualTo(1 << above);
        assertThat(more > 1 << above || more == members(costs, Long.MAX_VALUE).size())
                .isTrue();
        ShapedSet smallest = ShapedSet.smallestHolding(costs, above - 1);
        assertThat(members(costs, smallest.budget())).hasSizeGreaterThanOrEqualTo(1 << above - 1);
        assertThat(members(costs, smallest.budget() - 1)).hasSizeLessThan(1 << above - 1);
    }

    @Property(tries = 150, seed = "3")
    void theNearestMemberIsFound(@ForAll long seed) {
        Random random = new Random(seed);
        int[][] costs = costs(random);
        ShapedSet set = someSet(costs, random);
        int[][] distances = Arrays.stream(costs)
                .map(row -> random.ints(row.length, -50, 50).toArray())
                .toArray(int[][]::new);
        double[] flat = Arrays.stream(distances)
                .flatMapToInt(Arrays::stream)
                .asDoubleStream()
                .toArray();
        long least = members(costs, set.budget()).stream()
                .mapToLong(member -> cost(distances, member))
                .min()
                .orElseThrow();
        assertThat(cost(distances, set.nearest(flat, Solver.exact()).choices())).isEqualTo(least);
        assertThat(cost(distances, set.nearest(flat, Solver.dp(64)).choices())).isEqualTo(least);
        assertThat(set.contains(set.nearest(flat, Solver.lp()).choices())).isTrue();
        assertThat(set.contains(set.nearest(flat, Solver.simplex()).choices())).isTrue();
    }

    @Test
    void squaredErrorGivesWayWhereItHurtsLeast() {
        ShapedSet set = ShapedSet.of(3, new int[] {0, 1}, 1);
        assertThat(set.nearest(new double[] {0.6, 0.9, 0.7}, new double[] {0, 1}, Solver.exact())
                        .choices())
                .containsExactly(0, 1, 0);
    }

    @ParameterizedTest
    @EnumSource(Enumerator.Coverage.class)
    void roundedCountsKeepTheOrderAndLoseLittle(Enumerator.Coverage coverage) {
        ShapedSet set = ShapedSet.of(512, new int[] {90, 41, 12, 0, 1, 13, 40, 92}, 7000);
        Enumerator enumerator = set.enumerator(coverage);
        assertThat(enumerator.isExact()).isFalse();
        assertThat(enumerator.lossBits()).isBetween(1e-9, 0.02);
        Random random = new Random(1);
        List<int[]> members = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            members.add(
                    coverage == Enumerator.Coverage.EVERY_MEMBER
                            ? set.nearest(random.doubles(512 * 8).toArray(), Solver.lp())
                                    .choices()
                            : enumerator.sequence(new BigInteger(2000, random).mod(enumerator.size())));
        }
        members.sort(Arrays::compare);
        assertThat(members.stream().map(enumerator::index).toList()).isSorted().doesNotHaveDuplicates();
        int bits = enumerator.size().bitLength();
        byte[] packed = new byte[bits / 8 + 2];
        int[] back = new int[512];
        for (int[] member : members) {
            assertThat(enumerator.pack(member, packed, 3, bits) && enumerator.unpack(packed, 3, bits, back))
                    .isTrue();
            assertThat(back).isEqualTo(member);
        }
    }

    @Test
    void emptyAndHugeSetsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ShapedSet.of(4, new int[] {1, 9}, 3))
                .withMessageContaining("cheapest sequence costs 4");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ShapedSet.of(4000, new int[] {0, 1, 999}, 1_000_000)
                        .enumerator(Enumerator.Coverage.EVERY_MEMBER))
                .withMessageContaining("too large to index");
    }
}
