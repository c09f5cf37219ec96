package io.fevq.knapsack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ExactSearchTest {
    @Property(tries = 3000, seed = "1")
    void itProvesWhatBruteForceFinds(@ForAll long seed) {
        Instance instance = Instance.random(seed);
        Solution solution = Solver.exact().solve(instance.problem(), instance.budget());
        assertThat(solution.isProven()).isTrue();
        assertThat(solution.objective()).isEqualByComparingTo(instance.optimum(instance.budget()));
    }

    @Property(tries = 60, seed = "2")
    void itAgreesWithATableOverAllBudgetsOnCorrelatedProblems(
            @ForAll long seed, @ForAll @IntRange(max = 3) int family) {
        Random random = new Random(seed);
        int groups = 150;
        int width = 4;
        long[] costs = new long[groups * width];
        double[] losses = new double[costs.length];
        for (int i = 0; i < costs.length; i++) {
            costs[i] = (i % width == 0 ? 0 : costs[i - 1]) + (family == 3 ? 2 : 1) * (1 + random.nextInt(120));
            losses[i] = -costs[i]
                    - (family == 0
                            ? random.nextInt(10)
                            : family == 1 ? 10 * (i % width) : family == 2 ? random.nextInt(99) / 8.0 : 0);
        }
        int budget = 20001 + 2 * random.nextInt(3000);
        double[] least = new double[budget + 1];
        for (int group = 0; group < groups; group++) {
            for (int room = budget; room >= 0; room--) {
                double best = Double.POSITIVE_INFINITY;
                for (int i = group * width; i < (group + 1) * width; i++) {
                    best = costs[i] <= room ? Math.min(best, least[room - (int) costs[i]] + losses[i]) : best;
                }
                least[room] = best;
            }
        }
        int[] sizes = IntStream.generate(() -> width).limit(groups).toArray();
        if (least[budget] < Double.POSITIVE_INFINITY) {
            Problem problem = Problem.of(sizes, costs, losses);
            Solution solution = Solver.exact().solve(problem, budget);
            assertThat(solution.isProven()).isTrue();
            assertThat(solution.objective().doubleValue()).isEqualTo(least[budget]);
            assertThat(solution.cost()).isLessThanOrEqualTo(BigDecimal.valueOf(budget));
            Attempt attempt =
                    new Attempt(problem, problem.costs.room(BigDecimal.valueOf(budget)), 0, Long.MAX_VALUE, null);
            assertThat(new UpgradeBound(attempt).above(Double.POSITIVE_INFINITY))
                    .isLessThanOrEqualTo(least[budget]);
        }
    }

    @Test
    void aLargeStronglyCorrelatedProblemIsProven() {
        Random random = new Random(1);
        Problem.Builder builder = Problem.builder();
        for (int group = 0; group < 5000; group++) {
            long cost = 0;
            int rank = 0;
            for (int step : random.ints(6, 1, 10000).sorted().toArray()) {
                cost += step;
                builder.add(group, BigDecimal.valueOf(cost), BigDecimal.valueOf(-cost - 10L * rank++));
            }
        }
        Solution solution = Solver.exact().solve(builder.build(), 70_000_123);
        assertThat(solution.isProven()).isTrue();
        assertThat(solution.cost()).isEqualByComparingTo("70000123");
    }

    @Property(tries = 300, seed = "3")
    void theFrontierHasTheOptimumAtEveryBudget(@ForAll long seed) {
        Instance instance = Instance.random(seed);
        Frontier frontier = Frontier.of(instance.problem());
        assertThat(frontier.isComplete()).isTrue();
        Frontier.Point within = frontier.points().stream()
                .filter(point -> point.cost().compareTo(instance.budget()) <= 0)
                .reduce((a, b) -> b)
                .orElseThrow();
        assertThat(within.loss())
                .isEqualByComparingTo(instance.optimum(instance.budget()))
                .isEqualByComparingTo(instance.optimum(within.cost()));
    }

    @Test
    void aFrontierTooLongToListKeepsItsOptimalCorners() {
        Random random = new Random(1);
        int[] sizes = IntStream.generate(() -> 5).limit(1000).toArray();
        long[] costs = random.longs(5000, 0, 1_000_000).toArray();
        Problem problem = Problem.of(
                sizes,
                costs,
                Arrays.stream(costs)
                        .mapToDouble(cost -> random.nextInt(9999) - cost)
                        .toArray());
        Frontier frontier = Frontier.of(problem);
        assertThat(frontier.isComplete()).isFalse();
        for (int index : new int[] {0, 500, frontier.points().size() - 1}) {
            Frontier.Point point = frontier.points().get(index);
            assertThat(Solver.exact().solve(problem, point.cost()).objective()).isEqualByComparingTo(point.loss());
        }
    }

    @Test
    void anInterruptEndsTheSearchWithAPlanThatFits() {
        // Subset sum, whose states double with each group.
        long[] costs = new Random(1).longs(400, 1L << 40, 1L << 41).toArray();
        int[] sizes = new int[200];
        Arrays.fill(sizes, 2);
        Problem problem = Problem.of(
                sizes, costs, Arrays.stream(costs).mapToDouble(cost -> -cost).toArray());
        long budget = Arrays.stream(costs).sum() / 2;
        Thread.currentThread().interrupt();
        Solution plan = Solver.exact().solve(problem, budget);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(plan.isProven()).isFalse();
        assertThat(plan.cost().longValue()).isLessThanOrEqualTo(budget);
        assertThat(plan).hasToString("Solution[objective " + plan.objective() + ", cost " + plan.cost() + "]");
        assertThat(plan.choices())
                .isEqualTo(Solver.exact()
                        .withTimeLimit(Duration.ZERO)
                        .solve(problem, budget)
                        .choices());
    }
}
