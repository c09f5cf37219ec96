package io.fevq.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VectorsTest {
    private static final SparkSession SPARK = Workloads.local();
    private static final Dataset<Row> DATA = Workloads.vectors(SPARK, 900, 24)
            .withColumn("features", functions.expr("if(id = 5, null, features)"))
            .cache();
    private static final VectorCodeModel STAGE =
            new VectorCodeEstimator().setSampleSize(500).fit(DATA);

    @TempDir
    Path folder;

    private static byte[] code(VectorModel model, long id) {
        byte[] code = new byte[model.bytesPerVector()];
        model.encode(Workloads.vector(id, 24), 0, code, 0);
        return code;
    }

    private static void assertCodes(Dataset<Row> coded, VectorModel model) {
        assertThat(coded.select("id", "code").collectAsList())
                .hasSize(900)
                .allSatisfy(row -> assertThat(row.<byte[]>getAs(1))
                        .isEqualTo(row.getLong(0) == 5 ? null : code(model, row.getLong(0))));
    }

    @Test
    void everyKindOfColumnGivesTheLibrarysCodes() {
        assertThat(STAGE.model().directions()).isPositive();
        assertCodes(STAGE.transform(DATA), STAGE.model());
        assertCodes(
                STAGE.transform(DATA.withColumn("features", functions.expr("cast(features as array<double>)"))),
                STAGE.model());
        assertCodes(
                STAGE.transform(DATA.withColumn(
                        "features",
                        functions.when(
                                functions.expr("id != 5"),
                                org.apache.spark.ml.functions.array_to_vector(functions.col("features"))))),
                STAGE.model());
    }

    @Test
    void theSampleFollowsTheSeedAndNotThePartitions() {
        assertThat(new VectorCodeEstimator()
                        .setSampleSize(500)
                        .fit(DATA.repartition(7))
                        .model()
                        .checksum())
                .isEqualTo(STAGE.model().checksum());
        assertThat(new VectorCodeEstimator()
                        .setSampleSize(500)
                        .setSeed(2)
                        .fit(DATA)
                        .model()
                        .checksum())
                .isNotEqualTo(STAGE.model().checksum());
    }

    @Test
    void pipelinesAreSavedWithTheLibrarysFile() throws IOException {
        new Pipeline()
                .setStages(new PipelineStage[] {
                    new VectorCodeEstimator().setBits(6).setOutputCol("packed")
                })
                .save(folder + "/plan");
        Pipeline.load(folder + "/plan").fit(DATA).save(folder + "/fitted");
        try (Stream<Path> files = Files.walk(folder);
                InputStream in = Files.newInputStream(files.filter(path -> path.endsWith("model.fevqm"))
                        .findFirst()
                        .orElseThrow())) {
            VectorModel model = VectorModel.load(in);
            assertThat(model.bytesPerVector()).isEqualTo(18);
            assertCodes(
                    PipelineModel.load(folder + "/fitted").transform(DATA).withColumnRenamed("packed", "code"), model);
        }
    }

    @Test
    void sqlEncodesDecodesAndScores() throws IOException {
        String path = folder + "/m.fevqm";
        STAGE.shared().write(SPARK.sparkContext(), path);
        Dataset<Row> coded = DATA.selectExpr("*", "fevq_encode(features, '" + path + "') as code");
        assertCodes(coded, STAGE.model());
        SqlFunctions.register(SPARK);
        float[] ones = new float[24];
        Arrays.fill(ones, 1);
        Row row = STAGE.score(STAGE.decode(coded, "back"), ones, Similarity.DOT_PRODUCT, "score")
                .where("id = 7")
                .selectExpr(
                        "back = fevq_decode(code, '" + path + "')",
                        "aggregate(back, 0d, (a, b) -> a + b)",
                        "score",
                        "fevq_score(code, array_repeat(1.0, 24), '" + path + "', 'dot_product')",
                        "fevq_score(code, features, '" + path + "', 'cosine')")
                .head();
        assertThat(row.getBoolean(0)).isTrue();
        assertThat(row.getDouble(2)).isEqualTo(row.getDouble(3)).isCloseTo(row.getDouble(1), within(1e-4));
        assertThat(row.getDouble(4)).isBetween(0.98, 1.0);
    }

    @Test
    void aWrongLengthNamesTheColumnAndBothLengths() {
        assertThatThrownBy(() -> STAGE.transform(Workloads.vectors(SPARK, 1, 7)).collectAsList())
                .hasRootCauseMessage("column features: a vector has 7 values, and 24 are expected");
    }

    @Test
    void theEntryPointGoesFromParquetToParquet() {
        DATA.write().parquet(folder + "/in");
        StringWriter err = new StringWriter();
        ToIntFunction<String> submit = line -> Submit.run(
                Stream.of(line.split(" "))
                        .map(word -> word.replace("@", folder + "/"))
                        .toArray(String[]::new),
                new PrintWriter(new StringWriter()),
                new PrintWriter(err, true));
        assertThat(submit.applyAsInt("encode @in @codes --model @m.fevqm --bits 8"))
                .isZero();
        assertThat(submit.applyAsInt("decode @codes @out --model @m.fevqm")).isZero();
        assertThat(SPARK.read()
                        .parquet(folder + "/out")
                        .where("id = 3")
                        .selectExpr("features[2]")
                        .head()
                        .getFloat(0))
                .isCloseTo(Workloads.vector(3, 24)[2], within(0.03f));
        assertThat(submit.applyAsInt("encode @in @other --model @m.fevqm --column nothing"))
                .isEqualTo(1);
        assertThat(err.toString()).hasLineCount(1).contains("column nothing: there is none");
    }

    @Test
    void callsCanBeGroupedByAndArraysKeepABound() throws IOException {
        String path = folder + "/m.fevqm";
        STAGE.shared().write(SPARK.sparkContext(), path);
        DATA.union(DATA).createOrReplaceTempView("twice");
        for (String call : List.of(
                "fevq_encode(features, '" + path + "')",
                "fevq_score(fevq_encode(features, '" + path + "'), array_repeat(1.0, 24), '" + path + "', 'cosine')")) {
            assertThat(SPARK.sql("select " + call + ", count(*) as n from twice group by " + call)
                            .where("n = 2")
                            .count())
                    .isGreaterThan(890);
        }
        assertThat(DATA.where("id < 40")
                        .selectExpr(
                                "max(array_max(zip_with(features, fevq_decompress(fevq_compress(features, 'max_error', 0.05)), (a, b) -> abs(a - b))))")
                        .head()
                        .getDouble(0))
                .isBetween(0.0, 0.05);
    }

    @Test
    void searchFindsWhatScoringEveryRowDoes() {
        Dataset<Row> coded = STAGE.transform(DATA).repartition(3);
        float[] query = Workloads.vector(77, 24);
        assertThat(STAGE.search(coded, List.of(new float[24], query), 4, Similarity.EUCLIDEAN)
                        .where("query = 1")
                        .orderBy("rank")
                        .select("id", "score")
                        .collectAsList())
                .isEqualTo(STAGE.score(coded, query, Similarity.EUCLIDEAN, "score")
                        .where("score is not null")
                        .orderBy("score")
                        .limit(4)
                        .select("id", "score")
                        .collectAsList());
    }

    @Test
    void aBroadcastIsSharedAndThenLetGo() throws InterruptedException {
        SharedModel model = new SharedModel(VectorModel.untrained(40, 5));
        var broadcast = new WeakReference<>(model.broadcast(SPARK.sparkContext()));
        for (int attempt = 0; attempt < 100 && broadcast.get() != null; attempt++) {
            System.gc();
            Thread.sleep(10);
        }
        assertThat(broadcast.get()).isNull();
        assertThat(model.broadcast(SPARK.sparkContext())).isSameAs(model.broadcast(SPARK.sparkContext()));
    }
}
