package io.fevq.spark;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.FevqFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Arrays in the cells of a DataFrame as whole .fevq files, each under one goal. */
record ArrayCells(String goal, double amount) implements Serializable {
    static final DataType DECODED = DataTypes.createArrayType(DataTypes.DoubleType, false);

    ArrayCells {
        // A wrong goal should fail here, not in every task.
        compressor(goal, amount);
    }

    private static Compressor compressor(String goal, double amount) {
        return switch (goal.toLowerCase(Locale.ROOT)) {
            case "max_error" -> Compressor.atMaxError(amount);
            case "max_relative_error" -> Compressor.atMaxRelativeError(amount);
            case "bits" -> Compressor.atBits(amount);
            case "snr" -> Compressor.atSnr(amount);
            default ->
                throw new IllegalArgumentException(
                        "the goal is max_error, max_relative_error, bits or snr, not " + goal);
        };
    }

    /** Floats are stored as floats, and other numbers as doubles. A null within an array becomes NaN. */
    byte @Nullable [] compress(@Nullable Object cell) {
        if (cell == null) {
            return null;
        }
        List<?> items = cell instanceof Vector vector
                ? Arrays.stream(vector.toArray()).boxed().toList()
                : new ArrayList<>(CollectionConverters.asJava((scala.collection.Seq<?>) cell));
        double[] doubles = items.stream()
                .mapToDouble(item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
                .toArray();
        ArraySource array = ArraySource.of("", doubles);
        try {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            compressor(goal, amount)
                    .withThreads(1)
                    .compress(
                            Dataset.of(
                                    items.stream().anyMatch(Float.class::isInstance)
                                            ? ArraySource.of("", array.toFloats())
                                            : array),
                            out);
            return out.toByteArray();
        } catch (IOException temporaryFile) {
            throw new UncheckedIOException(temporaryFile);
        }
    }

    static double @Nullable [] decompress(String column, @Nullable Object cell) {
        if (cell == null) {
            return null;
        }
        if (!(cell instanceof byte[] bytes)) {
            throw VectorCells.fault(column, "it is not binary");
        }
        try (FevqFile file = FevqFile.open(bytes)) {
            return file.withThreads(1).array().toDoubles();
        } catch (IOException fault) {
            throw VectorCells.fault(column, String.valueOf(fault.getMessage()));
        }
    }
}
