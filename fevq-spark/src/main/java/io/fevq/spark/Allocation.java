package io.fevq.spark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A plan within the budget. Its rows come from cached data, which {@link #close} releases. */
public final class Allocation implements AutoCloseable {
    private final Dataset<Row> vertices;
    private final Threshold threshold;
    private final BigDecimal budget;
    private final boolean maximize;

    Allocation(Dataset<Row> vertices, Threshold threshold, BigDecimal budget, boolean maximize) {
        this.vertices = vertices;
        this.threshold = threshold;
        this.budget = budget;
        this.maximize = maximize;
    }

    /** Returns the chosen row of each group, with all its columns. A group that takes nothing has none. */
    public Dataset<Row> plan() {
        return vertices.where(threshold.isAfter(Vertices.HIGH, Vertices.LOW))
                .where(threshold.isAfter(Vertices.NEXT_HIGH, Vertices.NEXT_LOW).equalTo(false))
                .where(Vertices.REAL)
                .drop(Vertices.ADDED.fieldNames());
    }

    /** Returns the plan's exact total loss or value. */
    public BigDecimal objective() {
        return signed(threshold.taken.loss());
    }

    /** Returns the plan's exact total cost. */
    public BigDecimal cost() {
        return threshold.taken.cost();
    }

    /** Returns the objective of the linear relaxation, which no plan beats. Upgrades are ranked in double precision. */
    public BigDecimal bound() {
        Threshold.Sum next = threshold.critical;
        return next.cost().signum() == 0
                ? objective()
                : signed(threshold
                        .taken
                        .loss()
                        .add(next.loss()
                                .multiply(budget.subtract(cost()))
                                .divide(next.cost(), new MathContext(20, RoundingMode.FLOOR))));
    }

    /** Returns what one more unit of budget would gain in the linear relaxation. */
    public double multiplier() {
        return threshold.critical.cost().signum() == 0
                ? 0
                : -threshold.critical.loss().doubleValue()
                        / threshold.critical.cost().doubleValue();
    }

    /** Returns how many aggregation passes it took: eight, or one if the budget does not bind. */
    public int passes() {
        return threshold.passes;
    }

    private BigDecimal signed(BigDecimal loss) {
        return maximize ? loss.negate() : loss;
    }

    @Override
    public void close() {
        vertices.unpersist();
    }
}
