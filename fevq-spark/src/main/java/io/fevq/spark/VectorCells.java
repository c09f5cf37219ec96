package io.fevq.spark;

import io.fevq.codec.VectorModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/** Vectors and codes in the cells of a DataFrame. Every fault names the column. */
final class VectorCells {
    static final DataType DECODED = DataTypes.createArrayType(DataTypes.FloatType, false);

    private VectorCells() {}

    static void requireVectors(String column, DataType type) {
        if (!type.equals(SQLDataTypes.VectorType())
                && !type.equals(DataTypes.NullType)
                && !(type instanceof ArrayType array && array.elementType() instanceof NumericType)) {
            throw fault(column, "it is " + type.simpleString() + ", not an array of numbers or an ML vector");
        }
    }

    /** The values of an array or an ML vector, which must be finite floats and, unless the width is negative, that many. */
    static float[] floats(String column, Object cell, int width) {
        float[] values;
        if (cell instanceof Vector vector) {
            double[] doubles = vector.toArray();
            values = new float[doubles.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) doubles[i];
            }
        } else {
            scala.collection.Seq<?> items = (scala.collection.Seq<?>) cell;
            values = new float[items.size()];
            scala.collection.Iterator<?> next = items.iterator();
            for (int i = 0; i < values.length; i++) {
                values[i] = next.next() instanceof Number number ? number.floatValue() : Float.NaN;
            }
        }
        if (width >= 0 && values.length != width) {
            throw fault(column, "a vector has " + values.length + " values, and " + width + " are expected");
        }
        for (int i = 0; i < values.length; i++) {
            if (!Float.isFinite(values[i])) {
                throw fault(column, "value " + i + " of a vector is null, NaN or beyond a float");
            }
        }
        return values;
    }

    static byte @Nullable [] encode(VectorModel model, String column, @Nullable Object cell) {
        if (cell == null) {
            return null;
        }
        byte[] code = new byte[model.bytesPerVector()];
        model.encode(floats(column, cell, model.width()), 0, code, 0);
        return code;
    }

    static float @Nullable [] decode(VectorModel model, String column, @Nullable Object cell) {
        if (cell == null) {
            return null;
        }
        float[] vector = new float[model.width()];
        model.decode(code(model, column, cell), 0, vector, 0);
        return vector;
    }

    static byte[] code(VectorModel model, String column, Object cell) {
        if (!(cell instanceof byte[] code)) {
            throw fault(column, "it does not hold binary codes");
        }
        if (code.length != model.bytesPerVector()) {
            throw fault(column, "a code has " + code.length + " bytes, and the model's have " + model.bytesPerVector());
        }
        return code;
    }

    static IllegalArgumentException fault(String column, String cause) {
        return new IllegalArgumentException("column " + column + ": " + cause);
    }
}
