package io.fevq.spark;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Top-level columns by their literal names, dots and all. */
final class Columns {
    private Columns() {}

    static Column named(String name) {
        return functions.col('`' + name.replace("`", "``") + '`');
    }

    /** The index of a column. As in Spark, case only matters where it tells two apart. */
    static int indexOf(StructType schema, String name) {
        List<String> names = List.of(schema.fieldNames());
        return IntStream.concat(
                        IntStream.of(names.indexOf(name)),
                        IntStream.range(0, names.size())
                                .filter(i -> names.get(i).equalsIgnoreCase(name)))
                .filter(i -> i >= 0)
                .findFirst()
                .orElseThrow(
                        () -> VectorCells.fault(name, "there is none; the columns are " + String.join(", ", names)));
    }

    static StructField field(StructType schema, String name) {
        return schema.fields()[indexOf(schema, name)];
    }
}
