package io.fevq.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.VectorModel;
import io.fevq.knapsack.Solver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs both jobs on separate executor processes, and then, in a JVM that may be larger than the driver's, checks them against the library. The script {@code fevq-spark/bench} starts it. */
public final class ClusterBenchmark {
    private static final int WIDTH = 128;

    private final Path folder;
    private final SparkSession spark = SparkSession.builder().getOrCreate();
    private final AtomicInteger lost = new AtomicInteger();
    private final List<String> results = new ArrayList<>();

    private ClusterBenchmark(Path folder) {
        this.folder = folder;
        spark.sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onExecutorRemoved(SparkListenerExecutorRemoved removed) {
                lost.incrementAndGet();
            }
        });
    }

    /** Takes {@code run} or {@code check}, and a folder. */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[1]);
        if (args[0].equals("check")) {
            for (String line : Files.readAllLines(folder.resolve("results"))) {
                check(folder, line.split(" "));
            }
            return;
        }
        ClusterBenchmark cluster = new ClusterBenchmark(folder);
        System.out.printf("| job | size | seconds | executors lost | report |%n|---|--:|--:|--:|---|%n");
        for (String job : List.of("encode", "allocate")) {
            int size = job.equals("encode") ? 100_000 : 1_000_000;
            // The first run warms the executors.
            cluster.run(job, size, 0);
            cluster.run(job, 10 * size, 0);
            cluster.run(job, size, cluster.run(job, size, 0) / 2);
        }
        Files.write(folder.resolve("results"), cluster.results);
        cluster.spark.stop();
    }

    /** Times one job, and ends an executor after so many seconds unless that is zero. */
    private double run(String job, int size, double killAfter) {
        boolean encode = job.equals("encode");
        String base = folder.resolve(job + results.size()).toString();
        (encode ? Workloads.vectors(spark, size, WIDTH) : Workloads.options(spark, size))
                .write()
                .parquet(base + "-in");
        String[] args = Stream.concat(
                        Stream.of(job, base + "-in", base + "-out"),
                        encode
                                ? Stream.of("--bits", "4", "--model", base + ".fevqm")
                                : Stream.of("--budget", Long.toString(Workloads.budget(size))))
                .toArray(String[]::new);
        if (killAfter > 0) {
            CompletableFuture.delayedExecutor((long) (1000 * killAfter), TimeUnit.MILLISECONDS)
                    .execute(() -> ProcessHandle.current()
                            .children()
                            .filter(child -> child.info().command().orElse("").endsWith("java"))
                            .findFirst()
                            .ifPresent(ProcessHandle::destroyForcibly));
        }
        lost.set(0);
        StringWriter report = new StringWriter();
        long start = System.nanoTime();
        assertThat(Submit.run(args, new PrintWriter(report, true), new PrintWriter(System.err, true)))
                .isZero();
        double seconds = (System.nanoTime() - start) / 1e9;
        assertThat(lost.get()).isEqualTo(killAfter > 0 ? 1 : 0);
        System.out.printf(
                Locale.ROOT,
                "| %s | %,d | %.1f | %d | %s |%n",
                job,
                size,
                seconds,
                lost.get(),
                report.toString().strip());
        Row totals = spark.read()
                .parquet(base + "-out")
                .selectExpr(
                        "count(*)",
                        encode ? "bit_xor(crc32(code) * (id + 1))" : "sum(loss)",
                        encode ? "0" : "sum(cost)")
                .head();
        results.add(job + " " + size + " " + totals.mkString(" ") + " "
                + Path.of(base).getFileName());
        return seconds;
    }

    private static void check(Path folder, String[] result) throws IOException {
        int size = Integer.parseInt(result[1]);
        assertThat(Integer.parseInt(result[2])).isEqualTo(size);
        if (result[0].equals("allocate")) {
            BigDecimal bound = Solver.lp()
                    .solve(Workloads.problem(size), Workloads.budget(size))
                    .bound();
            assertThat(new BigDecimal(result[3]).subtract(bound).doubleValue()).isBetween(0.0, 1000.0);
            assertThat(Long.parseLong(result[4])).isLessThanOrEqualTo(Workloads.budget(size));
        } else {
            VectorModel model = VectorModel.load(
                    new ByteArrayInputStream(Files.readAllBytes(folder.resolve(result[5] + ".fevqm"))));
            assertThat(LongStream.range(0, size)
                            .parallel()
                            .map(id -> {
                                byte[] code = new byte[model.bytesPerVector()];
                                model.encode(Workloads.vector(id, WIDTH), 0, code, 0);
                                CRC32 crc = new CRC32();
                                crc.update(code);
                                return crc.getValue() * (id + 1);
                            })
                            .reduce(0, (a, b) -> a ^ b))
                    .isEqualTo(Long.parseLong(result[3]));
        }
        System.out.println(result[0] + " " + size + " agrees with the library");
    }
}
