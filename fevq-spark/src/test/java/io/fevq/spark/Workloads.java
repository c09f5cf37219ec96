package io.fevq.spark;

import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solver;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Inputs that depend on a row's number alone, so that Spark and the library can each make them. */
final class Workloads {
    static final int OPTIONS = 4;

    private Workloads() {}

    static SparkSession local() {
        return SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.log.level", "OFF")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 3)
                .config(
                        "spark.sql.warehouse.dir",
                        Path.of("target", "warehouse").toUri().toString())
                .config("spark.sql.extensions", SqlFunctions.class.getName())
                .getOrCreate();
    }

    static float[] vector(long id, int width) {
        SplittableRandom random = new SplittableRandom(id);
        float[] values = new float[width];
        for (int i = 0; i < width; i++) {
            values[i] = (float) (random.nextDouble(-1, 1) + (i == 0 ? 0 : 0.8 * values[i - 1]));
        }
        return values;
    }

    static Dataset<Row> vectors(SparkSession spark, long count, int width) {
        return spark.range(count)
                .map(
                        (MapFunction<Long, Row>) id -> RowFactory.create(id, vector(id, width)),
                        Encoders.row(StructType.fromDDL("id long, features array<float>")));
    }

    /** Costs, then losses. Every other group is one and the same, so that a great many tie at each of its slopes. */
    static long[] group(long id) {
        return new SplittableRandom(id % 2 * id).longs(2 * OPTIONS, 1, 1000).toArray();
    }

    static Dataset<Row> options(SparkSession spark, long groups) {
        return spark.range(groups)
                .flatMap(
                        (FlatMapFunction<Long, Row>) id -> {
                            long[] numbers = group(id);
                            return IntStream.range(0, OPTIONS)
                                    .mapToObj(i -> RowFactory.create(id, i, numbers[i], numbers[OPTIONS + i]))
                                    .iterator();
                        },
                        Encoders.row(StructType.fromDDL("group long, option int, cost long, loss long")));
    }

    static Problem problem(int groups) {
        long[] costs = new long[groups * OPTIONS];
        double[] losses = new double[costs.length];
        for (int id = 0; id < groups; id++) {
            long[] numbers = group(id);
            for (int i = 0; i < OPTIONS; i++) {
                costs[id * OPTIONS + i] = numbers[i];
                losses[id * OPTIONS + i] = numbers[OPTIONS + i];
            }
        }
        return Problem.of(IntStream.generate(() -> OPTIONS).limit(groups).toArray(), costs, losses);
    }

    /** A budget halfway between the cheapest plan and the best. */
    static long budget(int groups) {
        Problem sample = problem(1000);
        long cheapest = IntStream.range(0, 1000)
                .mapToLong(id -> Arrays.stream(group(id), 0, OPTIONS).min().orElseThrow())
                .sum();
        return (cheapest + Solver.lp().solve(sample, Long.MAX_VALUE).cost().longValue()) / 2 * groups / 1000;
    }
}
