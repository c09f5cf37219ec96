package io.fevq.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point for {@code spark-submit}, from Parquet to Parquet. Each job prints one JSON object. Exit codes: 0 done, 1 bad input, 2 wrong usage. */
@Command(
        name = "fevq-spark",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {Submit.Encode.class, Submit.Decode.class, Submit.Search.class, Submit.Allocate.class})
public final class Submit {
    private Submit() {}

    /** Runs a job. */
    public static void main(String[] args) {
        int code = run(args, new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8));
        // Some cluster managers take any exit before Spark has stopped for a failure.
        SparkSession.getDefaultSession().foreach(spark -> {
            spark.stop();
            return spark;
        });
        if (code != 0) {
            System.exit(code);
        }
    }

    static int run(String[] args, PrintWriter out, PrintWriter err) {
        return new CommandLine(new Submit())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((fault, line, parsed) -> {
                    Throwable cause = fault;
                    while (cause.getCause() != null) {
                        cause = cause.getCause();
                    }
                    err.println("fevq: " + ((Job) line.getCommand()).input + ": "
                            + String.valueOf(cause.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse(""));
                    return 1;
                })
                .execute(args);
    }

    /** Reads one folder and writes another, which must not exist. */
    abstract static class Job implements Callable<Integer> {
        @CommandLine.Spec
        CommandLine.Model.CommandSpec spec;

        @Parameters(index = "0", paramLabel = "IN", description = "The Parquet input.")
        String input;

        @Parameters(index = "1", paramLabel = "OUT", description = "The Parquet folder to make.")
        String output;

        /** Returns the report. */
        abstract String run(SparkSession spark, Dataset<Row> rows) throws IOException;

        @Override
        public Integer call() throws IOException {
            SparkSession spark = SparkSession.builder().getOrCreate();
            if (exists(spark, output)) {
                throw new IOException(output + " exists already");
            }
            spec.commandLine().getOut().println(run(spark, spark.read().parquet(input)));
            return 0;
        }

        static boolean exists(SparkSession spark, String location) throws IOException {
            Path path = new Path(location);
            return path.getFileSystem(spark.sparkContext().hadoopConfiguration())
                    .exists(path);
        }
    }

    /** What both vector jobs need. */
    static final class VectorFlags {
        @Option(names = "--model", required = true, paramLabel = "M", description = "The model file.")
        String model;

        @Option(names = "--column", paramLabel = "COL", description = "The column of vectors (default: features).")
        String vectors = "features";

        @Option(names = "--code-column", paramLabel = "COL", description = "The column of codes (default: code).")
        String codes = "code";

        VectorCodeModel stage(SparkSession spark) throws IOException {
            return VectorCodeModel.of(
                            SharedModel.read(spark.sparkContext(), model).get())
                    .setInputCol(vectors)
                    .setOutputCol(codes);
        }

        static String report(VectorModel model) {
            return "{\"width\":" + model.width() + ",\"bytes_per_vector\":" + model.bytesPerVector()
                    + ",\"directions\":" + model.directions() + "}";
        }
    }

    @Command(name = "encode", description = "Replace a column of vectors by their codes.")
    static final class Encode extends Job {
        @Mixin
        VectorFlags flags = new VectorFlags();

        @Option(
                names = "--bits",
                paramLabel = "R",
                description = "First train the model at this rate, and write its file.")
        @Nullable
        Double bits;

        @Option(names = "--seed", paramLabel = "N", description = "Seed of the training sample (default: 1).")
        long seed = 1;

        @Override
        String run(SparkSession spark, Dataset<Row> rows) throws IOException {
            if (bits != null) {
                if (exists(spark, flags.model)) {
                    throw new IOException(flags.model + " exists already; leave out --bits to use it");
                }
                new VectorCodeEstimator()
                        .setInputCol(flags.vectors)
                        .setOutputCol(flags.codes)
                        .setBits(bits)
                        .setSeed(seed)
                        .fit(rows)
                        .shared()
                        .write(spark.sparkContext(), flags.model);
            }
            VectorCodeModel stage = flags.stage(spark);
            stage.transform(rows).drop(flags.vectors).write().parquet(output);
            return VectorFlags.report(stage.model());
        }
    }

    @Command(name = "decode", description = "Replace a column of codes by their vectors.")
    static final class Decode extends Job {
        @Mixin
        VectorFlags flags = new VectorFlags();

        @Override
        String run(SparkSession spark, Dataset<Row> rows) throws IOException {
            VectorCodeModel stage = flags.stage(spark);
            stage.decode(rows, flags.vectors).drop(flags.codes).write().parquet(output);
            return VectorFlags.report(stage.model());
        }
    }

    @Command(name = "search", description = "Keep the rows whose codes are nearest to each query.")
    static final class Search extends Job {
        @Mixin
        VectorFlags flags = new VectorFlags();

        @Option(
                names = "--queries",
                required = true,
                paramLabel = "Q",
                description = "Parquet with the queries in the column of vectors.")
        String queries;

        @Option(names = "-k", paramLabel = "K", description = "How many rows to find for each query (default: 10).")
        int wanted = 10;

        @Option(
                names = "--similarity",
                paramLabel = "KIND",
                description = "dot_product (the default), cosine or euclidean.")
        String similarity = "dot_product";

        @Override
        String run(SparkSession spark, Dataset<Row> rows) throws IOException {
            VectorCodeModel stage = flags.stage(spark);
            Dataset<Row> asked = spark.read().parquet(queries);
            VectorCells.requireVectors(
                    flags.vectors, Columns.field(asked.schema(), flags.vectors).dataType());
            List<float[]> vectors = asked.select(Columns.named(flags.vectors)).collectAsList().stream()
                    .map(row -> row.isNullAt(0)
                            ? new float[0]
                            : VectorCells.floats(
                                    flags.vectors, row.get(0), stage.model().width()))
                    .toList();
            stage.search(rows, vectors, wanted, SqlFunctions.similarity(similarity))
                    .write()
                    .parquet(output);
            return "{\"queries\":" + vectors.size() + "}";
        }
    }

    @Command(name = "allocate", description = "Keep one row per group, within a budget.")
    static final class Allocate extends Job {
        @Option(names = "--budget", required = true, paramLabel = "B", description = "The most the plan may cost.")
        BigDecimal budget;

        @Option(names = "--group", paramLabel = "COL", description = "The column of groups.")
        String group = "group";

        @Option(names = "--option", paramLabel = "COL", description = "The column of options.")
        String option = "option";

        @Option(names = "--cost", paramLabel = "COL", description = "The column of costs.")
        String cost = "cost";

        @Option(names = "--minimize", paramLabel = "COL", description = "The column to minimise (default: loss).")
        @Nullable
        String minimize;

        @Option(
                names = "--maximize",
                paramLabel = "COL",
                description = "The column to maximise (default: value, if there is no loss).")
        @Nullable
        String maximize;

        @Option(names = "--optional", description = "Let a group take nothing.")
        boolean optional;

        @Override
        String run(SparkSession spark, Dataset<Row> rows) throws IOException {
            if (minimize != null && maximize != null) {
                throw new CommandLine.ParameterException(
                        spec.commandLine(), "give only one of --minimize and --maximize");
            }
            boolean minimizes = minimize != null
                    || maximize == null && Stream.of(rows.columns()).anyMatch("loss"::equalsIgnoreCase);
            Allocator allocator = (minimizes
                            ? Allocator.minimizing(Objects.requireNonNullElse(minimize, "loss"))
                            : Allocator.maximizing(Objects.requireNonNullElse(maximize, "value")))
                    .withColumns(group, option, cost);
            try (Allocation result = (optional ? allocator.optional() : allocator).solve(rows, budget)) {
                result.plan().write().parquet(output);
                return "{\"objective\":" + result.objective().toPlainString() + ",\"cost\":"
                        + result.cost().toPlainString() + ",\"bound\":"
                        + result.bound().toPlainString() + ",\"marginal_value\":" + result.multiplier() + ",\"passes\":"
                        + result.passes() + "}";
            }
        }
    }
}
