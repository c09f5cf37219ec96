package io.fevq.knapsack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every solver promises. */
class SolverContractTest {
    static List<Solver> solvers() {
        return List.of(
                Solver.exact(),
                Solver.exact().withTimeLimit(Duration.ZERO),
                Solver.lp(),
                Solver.simplex(),
                Solver.simplex(1),
                Solver.dp(16));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void plansFitAndBoundsHold(Solver solver) {
        for (long seed = 0; seed < 1500; seed++) {
            Instance instance = Instance.random(seed);
            Solution solution = solver.solve(instance.problem(), instance.budget());
            BigDecimal optimum = instance.optimum(instance.budget());
            assertThat(solution.cost())
                    .as("seed %d", seed)
                    .isEqualByComparingTo(Instance.total(instance.costs(), solution.choices()))
                    .isLessThanOrEqualTo(instance.budget());
            assertThat(solution.objective())
                    .as("seed %d", seed)
                    .isEqualByComparingTo(Instance.total(instance.losses(), solution.choices()));
            assertThat(solution.bound()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
            if (solution.isProven()) {
                assertThat(solution.objective()).as("seed %d", seed).isEqualByComparingTo(optimum);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void anInfeasibleBudgetNamesTheLeast(Solver solver) {
        Problem problem = Problem.of(new int[] {2, 1}, new long[] {5, 3, 4}, new double[] {0, 1, 2});
        assertThatThrownBy(() -> solver.solve(problem, 6))
                .isInstanceOfSatisfying(
                        InfeasibleBudgetException.class,
                        fault -> assertThat(fault.leastBudget()).isEqualByComparingTo("7"));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void aSlackBudgetTakesTheCheaperOfEqualOptions(Solver solver) {
        Problem problem = Problem.of(new int[] {3, 2}, new long[] {9, 4, 1, 2, 7}, new double[] {1, 1, 5, 3, 3});
        Solution solution = solver.solve(problem, 100);
        assertThat(solution.choices()).containsExactly(1, 0);
        assertThat(solution.isProven()).isTrue();
        assertThat(solution.multiplier()).isZero();
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void noGroupsMakeAnEmptyPlan(Solver solver) {
        assertThat(solver.solve(Problem.of(new int[0], new long[0], new double[0]), 0)
                        .choices())
                .isEmpty();
    }

    @Test
    void malformedProblemsAreRefused() {
        assertThatThrownBy(() -> Problem.of(new int[] {1, 0}, new long[1], new double[1]))
                .hasMessageContaining("group 1");
        assertThatThrownBy(() -> Problem.of(new int[] {1}, new long[1], new double[] {Double.NaN}))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> Problem.builder().add(0, new BigDecimal("1e999999"), BigDecimal.ONE))
                .hasMessageContaining("1e150");
    }
}
