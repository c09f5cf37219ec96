package io.fevq.spark;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Effort;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Fits a {@link VectorCodeModel} to a column of float or double arrays, or of ML vectors. The sample depends on the seed and the values, not on the partitioning. */
public final class VectorCodeEstimator extends Estimator<VectorCodeModel> implements DefaultParamsWritable {
    private static final long serialVersionUID = 1;

    /** The most values that the driver collects. */
    private static final int MAX_SAMPLE_VALUES = 1 << 24;

    private final String uid;
    private final Param<String> inputCol;
    private final Param<String> outputCol;
    private final DoubleParam bits;
    private final Param<String> effort;
    private final IntParam sampleSize;
    private final LongParam seed;

    /** Makes an estimator with a new identifier. */
    public VectorCodeEstimator() {
        this("fevq_" + UUID.randomUUID());
    }

    /** Makes an estimator with the given identifier. */
    public VectorCodeEstimator(String uid) {
        this.uid = uid;
        inputCol = VectorCodeModel.inputParam(uid);
        outputCol = VectorCodeModel.outputParam(uid);
        bits = new DoubleParam(uid, "bits", "bits for each value", ParamValidators.inRange(0, 16, false, true));
        effort = new Param<>(
                uid, "effort", "fast, default or best", ParamValidators.inArray(List.of("fast", "default", "best")));
        sampleSize = new IntParam(uid, "sampleSize", "the most vectors to train on", ParamValidators.gt(0));
        seed = new LongParam(uid, "seed", "seed of the sample");
        setDefault(inputCol, "features");
        setDefault(outputCol, "code");
        setDefault(bits, 4.0);
        setDefault(effort, "default");
        setDefault(sampleSize, 20_000);
        setDefault(seed, 1L);
    }

    /** Returns the reader that pipelines use. */
    public static MLReader<VectorCodeEstimator> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static VectorCodeEstimator load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    /** The column of vectors; {@code features} by default. */
    public Param<String> inputCol() {
        return inputCol;
    }

    /** The column of codes to add; {@code code} by default. */
    public Param<String> outputCol() {
        return outputCol;
    }

    /** The bits for each value; 4 by default. */
    public DoubleParam bits() {
        return bits;
    }

    /** How hard the model searches: {@code fast}, {@code default} or {@code best}. */
    public Param<String> effort() {
        return effort;
    }

    /** The most vectors to train on; 20,000 by default, and never over 2^24 values. */
    public IntParam sampleSize() {
        return sampleSize;
    }

    /** The seed of the sample; 1 by default. */
    public LongParam seed() {
        return seed;
    }

    /** Sets {@link #inputCol}. */
    public VectorCodeEstimator setInputCol(String value) {
        set(inputCol, value);
        return this;
    }

    /** Sets {@link #outputCol}. */
    public VectorCodeEstimator setOutputCol(String value) {
        set(outputCol, value);
        return this;
    }

    /** Sets {@link #bits}. */
    public VectorCodeEstimator setBits(double value) {
        set(bits, value);
        return this;
    }

    /** Sets {@link #effort}. */
    public VectorCodeEstimator setEffort(String value) {
        set(effort, value);
        return this;
    }

    /** Sets {@link #sampleSize}. */
    public VectorCodeEstimator setSampleSize(int value) {
        set(sampleSize, value);
        return this;
    }

    /** Sets {@link #seed}. */
    public VectorCodeEstimator setSeed(long value) {
        set(seed, value);
        return this;
    }

    @Override
    public VectorCodeEstimator copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return VectorCodeModel.withCodes(schema, getOrDefault(inputCol), getOrDefault(outputCol));
    }

    @Override
    public VectorCodeModel fit(Dataset<?> data) {
        transformSchema(data.schema());
        try {
            ArraySource sample = sample(data, getOrDefault(inputCol));
            VectorModel model = VectorModel.train(
                    sample,
                    (Double) getOrDefault(bits),
                    Effort.valueOf(getOrDefault(effort).toUpperCase(Locale.ROOT)));
            if (sample.info().rows() < 4L * model.width()) {
                log().warn(
                                "{} vectors of {} values are too few for a full model, so it has {} directions",
                                sample.info().rows(),
                                model.width(),
                                model.directions());
            }
            return copyValues(new VectorCodeModel(uid, new SharedModel(model)).setParent(this), ParamMap.empty());
        } catch (IOException temporaryFile) {
            throw new UncheckedIOException(temporaryFile);
        }
    }

    /** The vectors whose seeded hashes are least. A filter first leaves little more than those. */
    private ArraySource sample(Dataset<?> data, String column) {
        Dataset<Row> vectors = data.select(Columns.named(column).as("vector")).where("vector is not null");
        long count = vectors.count();
        if (count == 0) {
            throw VectorCells.fault(column, "it has no vectors to train on");
        }
        int width = VectorCells.floats(column, vectors.head().get(0), -1).length;
        int wanted = Math.min((Integer) getOrDefault(sampleSize), Math.max(1, MAX_SAMPLE_VALUES / Math.max(1, width)));
        UDF1<Object, byte[]> packed = cell -> {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * width).order(LITTLE_ENDIAN);
            bytes.asFloatBuffer().put(VectorCells.floats(column, cell, width));
            return bytes.array();
        };
        Dataset<Row> hashed = vectors.withColumn(
                "hash",
                functions.shiftrightunsigned(
                        functions.xxhash64(functions.lit(getOrDefault(seed)), functions.col("vector")), 1));
        List<Row> rows = List.of();
        // Equal vectors share a hash, so a column of few distinct ones can need a wider net.
        for (double share = (1.2 * wanted + 100) / (double) count;
                rows.size() < Math.min(wanted, count) && share < 1e12;
                share *= 16) {
            rows = hashed.where(functions.col("hash").leq((long) (share * 0x1p63)))
                    .select(
                            functions.col("hash"),
                            functions.udf(packed, DataTypes.BinaryType).apply(functions.col("vector")))
                    .repartition(1)
                    .orderBy("hash")
                    .limit(wanted)
                    .collectAsList();
        }
        ByteBuffer all = ByteBuffer.allocate(rows.size() * width * Float.BYTES);
        rows.forEach(row -> all.put(row.<byte[]>getAs(1)));
        return ArraySource.of(new ArrayInfo(column, DataType.FLOAT32, rows.size(), width), all.array());
    }
}
