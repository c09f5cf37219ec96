package io.fevq.knapsack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

/** The simplex method and the linear-time relaxation against a general linear programming package. */
class RelaxationTest {
    private static double generalOptimum(int[] sizes, long[] costs, double[] losses, long budget) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        Expression spent = model.addExpression().upper(budget);
        for (int group = 0, option = 0; group < sizes.length; group++) {
            Expression one = model.addExpression().level(1);
            for (int end = option + sizes[group]; option < end; option++) {
                Variable share = model.addVariable().lower(0).weight(losses[option]);
                one.set(share, 1);
                spent.set(share, costs[option]);
            }
        }
        return model.minimise().getValue();
    }

    @Property(tries = 200, seed = "1")
    void bothReachTheGeneralOptimum(@ForAll long seed, @ForAll boolean tied, @ForAll boolean shared) {
        Random random = new Random(seed);
        int[] sizes = random.ints(1 + random.nextInt(12), shared ? 4 : 1, shared ? 5 : 7)
                .toArray();
        sizes[0] = shared ? 4 : 60;
        long[] costs =
                random.longs(IntStream.of(sizes).sum(), 0, tied ? 5 : 1000).toArray();
        Arrays.setAll(costs, i -> shared ? costs[i % 4] : costs[i]);
        // The last bits keep the bound from being raised to a whole unit of loss.
        double[] losses = Arrays.stream(costs)
                .mapToDouble(cost -> tied ? random.nextInt(3) - cost : 900 * random.nextDouble() - cost)
                .toArray();
        losses[0] += 0x1p-40;
        long budget = 0;
        for (int group = 0, start = 0; group < sizes.length; start += sizes[group++]) {
            budget += costs[start + random.nextInt(sizes[group])];
        }
        Problem problem = Problem.of(sizes, costs, losses);
        double optimum = generalOptimum(sizes, costs, losses, budget);
        double widest = Arrays.stream(losses).max().orElseThrow()
                - Arrays.stream(losses).min().orElseThrow();
        for (Solver solver : List.of(Solver.simplex(), Solver.lp())) {
            Solution solution = solver.solve(problem, budget);
            assertThat(solution.bound().doubleValue()).isCloseTo(optimum, within(1e-6));
            assertThat(solution.objective().doubleValue()).isLessThanOrEqualTo(optimum + widest);
        }
    }

    private static Problem quantizerBlock(int length) {
        Random random = new Random(1);
        double[] inputs = random.doubles(length, 0, 4).toArray();
        long[] costs =
                LongStream.range(0, 4L * length).map(i -> i % 4 * (i % 4)).toArray();
        double[] losses = IntStream.range(0, 4 * length)
                .mapToDouble(i -> Math.pow(inputs[i / 4] - i % 4, 2))
                .toArray();
        return Problem.of(IntStream.generate(() -> 4).limit(length).toArray(), costs, losses);
    }

    @Test
    void aCappedSearchStillFitsAndItsPivotsAreCounted() {
        Problem problem = quantizerBlock(100);
        Counts full = Solver.simplex().counting().solve(problem, 300).counts().orElseThrow();
        long pivots = full.get(Counts.Kind.PIVOTS);
        assertThat(pivots).isGreaterThan(3);
        assertThat(full.get(Counts.Kind.ITERATIONS)).isEqualTo(pivots + full.get(Counts.Kind.SIMPLE_EXCHANGES));
        assertThat(full.get(Counts.Kind.MULTIPLICATIONS))
                .as("one for each shared cost and pricing")
                .isEqualTo(4 * (pivots + 1));
        for (int cap = 0; cap < pivots; cap++) {
            Solution capped = Solver.simplex(cap).counting().solve(problem, 300);
            assertThat(capped.counts().orElseThrow().get(Counts.Kind.PIVOTS)).isEqualTo(cap);
            assertThat(capped.cost()).isLessThanOrEqualTo(BigDecimal.valueOf(300));
        }
        assertThat(Solver.simplex().solve(problem, 300).counts()).isEmpty();
    }

    @Test
    void aBlockThatFitsTakesTheShortcut() {
        Counts counts = Solver.simplex()
                .counting()
                .solve(quantizerBlock(100), 900)
                .counts()
                .orElseThrow();
        assertThat(counts.get(Counts.Kind.ITERATIONS)).isZero();
    }

    @Test
    void theViterbiSearchIsOptimalWhenCostsNeedNoRounding() {
        Problem problem = quantizerBlock(100);
        Solution solution = Solver.dp(10).counting().solve(problem, 300);
        assertThat(solution.objective())
                .isEqualByComparingTo(Solver.exact().solve(problem, 300).objective());
        assertThat(solution.counts().orElseThrow().get(Counts.Kind.STATES)).isEqualTo(301);
    }
}
