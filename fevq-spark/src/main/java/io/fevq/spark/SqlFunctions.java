package io.fevq.spark;

import io.fevq.codec.Similarity;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.ScalaUDF;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.Function2;
import scala.Option;
import scala.Tuple3;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * The SQL functions {@code fevq_encode(vector, model)}, {@code fevq_decode(code, model)} and {@code fevq_score(code, query, model, similarity)}, where the model is the path of a model file; and {@code fevq_compress(array, goal, amount)} with {@code fevq_decompress(bytes)}. Name this class in {@code spark.sql.extensions}, or call {@link #register}.
 */
public final class SqlFunctions implements Function1<SparkSessionExtensions, BoxedUnit> {
    private static final String ENCODE = "fevq_encode";
    private static final String DECODE = "fevq_decode";
    private static final String SCORE = "fevq_score";
    private static final String COMPRESS = "fevq_compress";
    private static final String DECOMPRESS = "fevq_decompress";
    private static final List<String> NAMES = List.of(ENCODE, DECODE, SCORE, COMPRESS, DECOMPRESS);

    private interface Unary extends Function1<@Nullable Object, @Nullable Object>, Serializable {}

    private interface Binary extends Function2<@Nullable Object, @Nullable Object, @Nullable Object>, Serializable {}

    /** Spark takes two calls for the same, as GROUP BY needs, only if their bodies are equal. Lambdas never are, so these go by the call's constants. */
    private record UnaryBody(List<Object> constants, Unary body) implements Unary {
        @Override
        public @Nullable Object apply(@Nullable Object cell) {
            return body.apply(cell);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof UnaryBody call && call.constants.equals(constants);
        }

        @Override
        public int hashCode() {
            return constants.hashCode();
        }
    }

    private record BinaryBody(List<Object> constants, Binary body) implements Binary {
        @Override
        public @Nullable Object apply(@Nullable Object first, @Nullable Object second) {
            return body.apply(first, second);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof BinaryBody call && call.constants.equals(constants);
        }

        @Override
        public int hashCode() {
            return constants.hashCode();
        }
    }

    /** For Spark, which makes its extensions by name. */
    public SqlFunctions() {}

    /** Adds the functions to a running session. */
    public static void register(SparkSession spark) {
        for (String name : NAMES) {
            spark.sessionState()
                    .functionRegistry()
                    .createOrReplaceTempFunction(name, arguments -> call(name, arguments), "java_udf");
        }
    }

    @Override
    public BoxedUnit apply(SparkSessionExtensions extensions) {
        for (String name : NAMES) {
            Function1<Seq<Expression>, Expression> builder = arguments -> call(name, arguments);
            extensions.injectFunction(new Tuple3<>(
                    new FunctionIdentifier(name), new ExpressionInfo(SqlFunctions.class.getName(), name), builder));
        }
        return BoxedUnit.UNIT;
    }

    private static Expression call(String name, Seq<Expression> given) {
        List<Expression> arguments = CollectionConverters.asJava(given);
        if (name.equals(COMPRESS) || name.equals(DECOMPRESS)) {
            return arrayCall(name, arguments);
        }
        int data = name.equals(SCORE) ? 2 : 1;
        if (arguments.size() != (name.equals(SCORE) ? 4 : 2)) {
            throw new IllegalArgumentException(name + " takes "
                    + (name.equals(SCORE)
                            ? "a code, a query, a model's path and a similarity"
                            : "a column and a model's path"));
        }
        Broadcast<SharedModel> model = broadcast(text(name, arguments.get(data)));
        String column = arguments.get(0).sql();
        if (name.equals(ENCODE)) {
            VectorCells.requireVectors(column, arguments.get(0).dataType());
            return function(
                    name,
                    new UnaryBody(
                            List.of(name, model.id()),
                            cell -> VectorCells.encode(model.value().get(), column, cell)),
                    DataTypes.BinaryType,
                    arguments.subList(0, 1));
        } else if (name.equals(DECODE)) {
            return function(
                    name,
                    new UnaryBody(
                            List.of(name, model.id()),
                            cell -> VectorCells.decode(model.value().get(), column, cell)),
                    VectorCells.DECODED,
                    arguments.subList(0, 1));
        }
        Expression query = arguments.get(1);
        String label = query.foldable() ? "of the query" : query.sql();
        VectorCells.requireVectors(label, query.dataType());
        Similarity similarity = similarity(text(name, arguments.get(3)));
        Scoring scoring = new Scoring(model, similarity, column, label);
        Object constant =
                query.foldable() ? CatalystTypeConverters.convertToScala(query.eval(null), query.dataType()) : null;
        if (constant == null) {
            return function(
                    name,
                    new BinaryBody(List.of(model.id(), similarity), scoring::score),
                    DataTypes.DoubleType,
                    arguments.subList(0, 2));
        }
        float[] values = VectorCells.floats(label, constant, model.value().get().width());
        return function(
                name,
                new UnaryBody(
                        List.of(model.id(), similarity, Arrays.toString(values)), cell -> scoring.score(cell, values)),
                DataTypes.DoubleType,
                arguments.subList(0, 1));
    }

    private static Expression arrayCall(String name, List<Expression> arguments) {
        if (arguments.size() != (name.equals(COMPRESS) ? 3 : 1)) {
            throw new IllegalArgumentException(name + " takes "
                    + (name.equals(COMPRESS) ? "an array, a goal such as 'max_error', and its amount" : "one column"));
        }
        String column = arguments.get(0).sql();
        if (name.equals(DECOMPRESS)) {
            return function(
                    name,
                    new UnaryBody(List.of(name), cell -> ArrayCells.decompress(column, cell)),
                    ArrayCells.DECODED,
                    arguments);
        }
        VectorCells.requireVectors(column, arguments.get(0).dataType());
        ArrayCells goal =
                new ArrayCells(text(name, arguments.get(1)), Double.parseDouble(text(name, arguments.get(2))));
        return function(
                name,
                new UnaryBody(List.of(goal), cell -> goal.compress(cell)),
                DataTypes.BinaryType,
                arguments.subList(0, 1));
    }

    static Similarity similarity(String name) {
        return Stream.of(Similarity.values())
                .filter(known -> known.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the similarity is dot_product, cosine or euclidean, not " + name));
    }

    private static String text(String function, Expression argument) {
        if (!argument.foldable()) {
            throw new IllegalArgumentException(function + " needs a constant in place of " + argument.sql());
        }
        return String.valueOf(argument.eval(null));
    }

    private static Broadcast<SharedModel> broadcast(String path) {
        SparkContext spark = SparkSession.active().sparkContext();
        try {
            return SharedModel.read(spark, path).broadcast(spark);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault.getMessage(), fault);
        }
    }

    private static Expression function(String name, Object body, DataType type, List<Expression> children) {
        return new ScalaUDF(
                body,
                type,
                CollectionConverters.asScala(children).toSeq(),
                scala.collection.immutable.List.from(Option.empty()),
                Option.empty(),
                Option.apply(name),
                true,
                true);
    }
}
