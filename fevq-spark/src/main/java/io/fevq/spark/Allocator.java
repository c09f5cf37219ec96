package io.fevq.spark;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Picks one row per group of a DataFrame by the linear relaxation, rounded to the feasible side. The plan is never over budget, is within one group's upgrade of the bound, and does not depend on the partitioning. Immutable.
 *
 * <pre>{@code
 * try (Allocation result = Allocator.minimizing("loss").solve(options, budget)) {
 *     result.plan().write().parquet(path);
 * }
 * }</pre>
 */
public final class Allocator {
    private static final String HASH = "_fevq_hash";
    private static final String KEY = "_fevq_key";

    private final String group;
    private final String option;
    private final String cost;
    private final String objective;
    private final boolean maximize;
    private final boolean optional;

    private Allocator(String group, String option, String cost, String objective, boolean maximize, boolean optional) {
        this.group = group;
        this.option = option;
        this.cost = cost;
        this.objective = objective;
        this.maximize = maximize;
        this.optional = optional;
    }

    /** Minimises the total of a column. The other columns are {@code group}, {@code option} and {@code cost}. */
    public static Allocator minimizing(String column) {
        return new Allocator("group", "option", "cost", column, false, false);
    }

    /** Maximises the total of a column. */
    public static Allocator maximizing(String column) {
        return new Allocator("group", "option", "cost", column, true, false);
    }

    /** Names the other columns. */
    public Allocator withColumns(String group, String option, String cost) {
        return new Allocator(group, option, cost, objective, maximize, optional);
    }

    /** Lets a group take nothing, at no cost and no loss or value. */
    public Allocator optional() {
        return new Allocator(group, option, cost, objective, maximize, true);
    }

    /**
     * Runs one shuffle and up to eight aggregations. A null, a number that is not finite or a repeated option fails the job with its group and column.
     *
     * @throws IllegalArgumentException if a column is missing or not numeric, or the budget is too small
     */
    public Allocation solve(Dataset<Row> options, BigDecimal budget) {
        StructType schema = options.schema();
        for (String column : List.of(cost, objective)) {
            if (!(Columns.field(schema, column).dataType() instanceof NumericType)) {
                throw VectorCells.fault(
                        column,
                        "it is " + Columns.field(schema, column).dataType().simpleString() + ", not a number");
            }
        }
        Vertices hulls = new Vertices(
                schema,
                Columns.indexOf(schema, group),
                Columns.indexOf(schema, option),
                Columns.indexOf(schema, cost),
                Columns.indexOf(schema, objective),
                maximize,
                optional);
        StructType result = new StructType(Stream.concat(Stream.of(schema.fields()), Stream.of(Vertices.ADDED.fields()))
                .toArray(StructField[]::new));
        Column hash = functions.col(HASH);
        Dataset<Row> vertices = options.withColumn(KEY, keyOf(schema))
                .withColumn(HASH, functions.xxhash64(functions.col(KEY)))
                .repartition(hash)
                .sortWithinPartitions(hash, functions.col(KEY), Columns.named(option))
                .mapPartitions(hulls, Encoders.row(result))
                .persist();
        Allocation allocation = null;
        try {
            allocation = new Allocation(vertices, new Threshold(vertices, budget), budget, maximize);
            return allocation;
        } finally {
            if (allocation == null) {
                vertices.unpersist();
            }
        }
    }

    /** What is equal exactly for the rows of one group. Under a collation Spark's own grouping picks one of the group's spellings for all. */
    private Column keyOf(StructType schema) {
        Column own = Columns.named(group);
        return Columns.field(schema, group).dataType().sql().contains(" COLLATE ")
                ? functions
                        .min(functions.to_json(functions.struct(own)).cast("binary"))
                        .over(Window.partitionBy(own))
                : own;
    }
}
