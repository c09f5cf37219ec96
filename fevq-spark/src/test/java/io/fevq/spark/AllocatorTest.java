package io.fevq.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.math.BigDecimal;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class AllocatorTest {
    private static final SparkSession SPARK = Workloads.local();
    private static final Allocator LEAST = Allocator.minimizing("loss");

    private static Dataset<Row> table(String rows) {
        return SPARK.sql("select * from values " + rows + " as t(group, option, cost, loss)");
    }

    @Test
    void thePlanHasTheLibrarysBoundWhateverThePartitioning() {
        BigDecimal budget = BigDecimal.valueOf(Workloads.budget(2000));
        Solution library = Solver.lp().solve(Workloads.problem(2000), budget);
        Dataset<Row> options = Workloads.options(SPARK, 2000);
        try (Allocation first = LEAST.solve(options, budget);
                Allocation second = LEAST.solve(options.repartition(5), budget)) {
            Row totals = first.plan()
                    .selectExpr("count(distinct group)", "count(*)", "sum(cost)", "sum(loss)")
                    .head();
            assertThat(List.of(totals.get(0), totals.get(1), totals.get(2), totals.get(3)))
                    .containsExactly(
                            2000L,
                            2000L,
                            first.cost().longValueExact(),
                            first.objective().longValueExact());
            assertThat(first.cost()).isLessThanOrEqualTo(budget);
            assertThat(first.bound()).isCloseTo(library.bound(), within(BigDecimal.ONE));
            assertThat(first.objective().subtract(first.bound()).doubleValue()).isBetween(0.0, 1000.0);
            assertThat(second.plan().sort("group").collectAsList())
                    .isEqualTo(first.plan().sort("group").collectAsList());
        }
    }

    @Test
    void groupsThatAllTieShareTheBudget() {
        Dataset<Row> options = SPARK.sql(
                "select id div 3 as group, id % 3 as option, double(id % 3 + 1) / 10 as cost, id % 3 + 1 as value from range(3000)");
        try (Allocation result = Allocator.maximizing("value").optional().solve(options, new BigDecimal("123.45"))) {
            assertThat(result.cost()).isEqualByComparingTo("123.4");
            assertThat(result.bound()).isEqualByComparingTo("1234.5");
            assertThat(result.plan().selectExpr("sum(value)").head().getLong(0)).isEqualTo(1234);
        }
    }

    @Test
    void anAmpleBudgetTakesOnePassAndBadInputIsRefused() {
        try (Allocation result = LEAST.solve(table("('a', 1, 2, 9), ('a', 2, 3, 1)"), BigDecimal.TEN)) {
            assertThat(result.plan().collectAsList())
                    .extracting(row -> row.getInt(1))
                    .containsExactly(2);
            assertThat(result.passes()).isEqualTo(1);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LEAST.solve(table("('a', 1, 2, 9)"), BigDecimal.ONE))
                .withMessageContaining("the least that would do is 2");
        assertThatThrownBy(() -> LEAST.solve(table("('a', 1, 2, 9), ('a', 1, 3, 1)"), BigDecimal.TEN))
                .hasRootCauseMessage("column option: in group a, option 1: it is repeated");
        assertThatThrownBy(() -> LEAST.solve(table("('a', 1, 2, double('nan'))"), BigDecimal.TEN))
                .hasRootCauseMessage("column loss: in group a, option 1: NaN is not a finite number");
    }

    @Test
    void groupsFollowTheirColumnsCollation() {
        Dataset<Row> options = table("('Up', 'a', 1, 9), ('UP', 'b', 2, 1), ('down', 'a', 1, 5), ('Down', 'b', 2, 4)")
                .selectExpr("collate(group, 'UTF8_LCASE') as group", "option", "cost", "loss");
        try (Allocation result = LEAST.solve(options, BigDecimal.valueOf(3))) {
            assertThat(result.plan().count())
                    .isEqualTo(options.groupBy("group").count().count())
                    .isEqualTo(2);
            assertThat(result.objective()).isEqualByComparingTo("6");
        }
    }
}
