package io.fevq.spark;

import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A {@link VectorModel} as a pipeline stage: it adds a column of fixed-length codes, and can decode and score them. Null stays null. A saved stage holds the library's own model file, as {@code model.fevqm}. */
public final class VectorCodeModel extends Model<VectorCodeModel> implements MLWritable {
    private static final long serialVersionUID = 1;
    private static final String FILE = "/model.fevqm";

    private final String uid;
    private final Param<String> inputCol;
    private final Param<String> outputCol;
    private final @Nullable SharedModel shared;

    /** For Spark's reader, which sets the params of a stage that has no model yet. Use {@link #of} or {@link #load}. */
    public VectorCodeModel(String uid) {
        this(uid, null);
    }

    VectorCodeModel(String uid, @Nullable SharedModel shared) {
        this.uid = uid;
        this.shared = shared;
        inputCol = inputParam(uid);
        outputCol = outputParam(uid);
        setDefault(inputCol, "features");
        setDefault(outputCol, "code");
    }

    /** Wraps a model that was trained elsewhere. */
    public static VectorCodeModel of(VectorModel model) {
        return new VectorCodeModel("fevq_" + UUID.randomUUID(), new SharedModel(model));
    }

    static Param<String> inputParam(String uid) {
        return new Param<>(uid, "inputCol", "the column of vectors");
    }

    static Param<String> outputParam(String uid) {
        return new Param<>(uid, "outputCol", "the column of codes");
    }

    static StructType withCodes(StructType schema, String input, String output) {
        VectorCells.requireVectors(input, Columns.field(schema, input).dataType());
        if (Stream.of(schema.fieldNames()).anyMatch(output::equalsIgnoreCase)) {
            throw VectorCells.fault(output, "it exists already");
        }
        return schema.add(output, DataTypes.BinaryType);
    }

    /** Returns the reader that pipelines use. */
    public static MLReader<VectorCodeModel> read() {
        return new MLReader<>() {
            @Override
            public VectorCodeModel load(String path) {
                VectorCodeModel params = new DefaultParamsReader<VectorCodeModel>()
                        .session(sparkSession())
                        .load(path);
                try {
                    return params.copyValues(
                            new VectorCodeModel(params.uid, SharedModel.read(sc(), path + FILE)), ParamMap.empty());
                } catch (IOException fault) {
                    throw new UncheckedIOException(fault);
                }
            }
        };
    }

    /** Loads a saved stage. */
    public static VectorCodeModel load(String path) {
        return read().load(path);
    }

    @Override
    public MLWriter write() {
        return new DefaultParamsWriter(this) {
            @Override
            public void saveImpl(String path) {
                super.saveImpl(path);
                try {
                    shared().write(sc(), path + FILE);
                } catch (IOException fault) {
                    throw new UncheckedIOException(fault);
                }
            }
        };
    }

    @Override
    public String uid() {
        return uid;
    }

    /** The column of vectors; {@code features} by default. */
    public Param<String> inputCol() {
        return inputCol;
    }

    /** The column of codes; {@code code} by default. */
    public Param<String> outputCol() {
        return outputCol;
    }

    /** Sets {@link #inputCol}. */
    public VectorCodeModel setInputCol(String value) {
        set(inputCol, value);
        return this;
    }

    /** Sets {@link #outputCol}. */
    public VectorCodeModel setOutputCol(String value) {
        set(outputCol, value);
        return this;
    }

    SharedModel shared() {
        return Objects.requireNonNull(shared, "this stage has no model");
    }

    /** Returns the library's model. */
    public VectorModel model() {
        return shared().get();
    }

    @Override
    public VectorCodeModel copy(ParamMap extra) {
        return copyValues(new VectorCodeModel(uid, shared), extra).setParent(parent());
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return withCodes(schema, getOrDefault(inputCol), getOrDefault(outputCol));
    }

    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        transformSchema(data.schema());
        String column = getOrDefault(inputCol);
        Broadcast<SharedModel> model = broadcast(data);
        return derive(
                data,
                column,
                getOrDefault(outputCol),
                DataTypes.BinaryType,
                cell -> VectorCells.encode(model.value().get(), column, cell));
    }

    /** Adds a column of float arrays, decoded from {@link #outputCol}. */
    public Dataset<Row> decode(Dataset<?> data, String vectorCol) {
        String column = getOrDefault(outputCol);
        Broadcast<SharedModel> model = broadcast(data);
        return derive(
                data,
                column,
                vectorCol,
                VectorCells.DECODED,
                cell -> VectorCells.decode(model.value().get(), column, cell));
    }

    /** Adds a column with the score of each code in {@link #outputCol} against one query. */
    public Dataset<Row> score(Dataset<?> data, float[] query, Similarity similarity, String scoreCol) {
        float[] values = query.clone();
        // A bad query should fail here, not in every task.
        model().scorer(values, similarity);
        Scoring scoring = new Scoring(broadcast(data), similarity, getOrDefault(outputCol), "");
        return derive(
                data, getOrDefault(outputCol), scoreCol, DataTypes.DoubleType, cell -> scoring.score(cell, values));
    }

    /**
     * Returns the k rows nearest each query, by the codes in {@link #outputCol}. They get the columns {@code query}, its number from 0,
     * {@code score}, and {@code rank}, from 1.
     *
     * @throws IllegalArgumentException if a query does not fit the model, or the data has one of those columns
     */
    public Dataset<Row> search(Dataset<?> data, List<float[]> queries, int k, Similarity similarity) {
        FloatBuffer values = FloatBuffer.allocate(queries.size() * model().width());
        for (float[] query : queries) {
            model().scorer(query, similarity);
            values.put(query);
        }
        Stream.of(data.columns())
                .filter(name -> name.matches("(?i)query|score|rank"))
                .findFirst()
                .ifPresent(name -> {
                    throw VectorCells.fault(name, "it exists already");
                });
        String column = getOrDefault(outputCol);
        Column score = similarity == Similarity.EUCLIDEAN ? functions.asc("score") : functions.desc("score");
        return data.toDF()
                .mapPartitions(
                        new PartitionSearch(
                                broadcast(data),
                                Columns.indexOf(data.schema(), column),
                                column,
                                values.array(),
                                k,
                                similarity),
                        Encoders.row(data.schema().add("query", "int").add("score", "double")))
                .withColumn(
                        "rank",
                        functions.row_number().over(Window.partitionBy("query").orderBy(score, Columns.named(column))))
                .where(functions.col("rank").leq(k));
    }

    private Broadcast<SharedModel> broadcast(Dataset<?> data) {
        return shared().broadcast(data.sparkSession().sparkContext());
    }

    private static Dataset<Row> derive(
            Dataset<?> data, String from, String to, DataType type, UDF1<@Nullable Object, @Nullable Object> function) {
        return data.withColumn(to, functions.udf(function, type).apply(Columns.named(from)));
    }
}
