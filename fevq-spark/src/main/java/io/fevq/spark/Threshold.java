package io.fevq.spark;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import scala.Tuple2;

/** Finds the key of the first upgrade that does not fit, sixteen bits in each pass. The driver only ever holds one histogram. */
final class Threshold {
    private static final int DIGIT = 16;
    private static final int PASSES = 2 * Long.SIZE / DIGIT;

    /** The exact sums of some upgrades. */
    record Sum(BigDecimal cost, BigDecimal loss) implements Serializable {
        static final Sum ZERO = new Sum(BigDecimal.ZERO, BigDecimal.ZERO);

        Sum plus(Sum other) {
            return new Sum(cost.add(other.cost), loss.add(other.loss));
        }
    }

    private final long[] key = new long[2];

    /** Everything before the key, and what stands at it: nothing, if all upgrades fit. */
    Sum taken = Sum.ZERO;

    Sum critical = Sum.ZERO;
    int passes;

    Threshold(Dataset<Row> vertices, BigDecimal budget) {
        do {
            Map<Long, Sum> bins = histogram(vertices, passes);
            critical = Sum.ZERO;
            for (Map.Entry<Long, Sum> bin : bins.entrySet()) {
                Sum more = taken.plus(bin.getValue());
                if (more.cost.compareTo(budget) > 0 && bin.getKey() == Vertices.FIRST) {
                    throw new IllegalArgumentException("the budget " + budget.toPlainString()
                            + " is too small; the least that would do is " + more.cost.toPlainString());
                }
                if (more.cost.compareTo(budget) > 0) {
                    critical = bin.getValue();
                    key[2 * passes / PASSES] |= bin.getKey() << shift(passes);
                    break;
                }
                taken = more;
            }
            passes++;
        } while (passes < PASSES && critical.cost.signum() > 0);
        if (critical.cost.signum() == 0) {
            Arrays.fill(key, Long.MAX_VALUE);
        }
    }

    private static int shift(int pass) {
        return Long.SIZE - DIGIT * (pass % (PASSES / 2) + 1);
    }

    /** The sums by next digit of the upgrades whose keys start as the threshold is known to. */
    private Map<Long, Sum> histogram(Dataset<Row> vertices, int pass) {
        boolean low = 2 * pass >= PASSES;
        int shift = shift(pass);
        Column part = functions.col(low ? Vertices.LOW : Vertices.HIGH);
        long prefix = key[low ? 1 : 0];
        Column matches = shift + DIGIT == Long.SIZE
                ? functions.lit(true)
                : part.between(prefix, prefix + (1L << shift + DIGIT) - 1);
        Column digit = pass == 0
                ? functions.shiftright(part, shift)
                : functions.shiftright(part, shift).bitwiseAND((1L << DIGIT) - 1);
        return new TreeMap<>(vertices.where(
                        low ? matches.and(functions.col(Vertices.HIGH).equalTo(key[0])) : matches)
                .select(digit, functions.col(Vertices.COST), functions.col(Vertices.LOSS))
                .javaRDD()
                .mapToPair(row -> new Tuple2<>(
                        row.getLong(0), new Sum(new BigDecimal(row.getString(1)), new BigDecimal(row.getString(2)))))
                .reduceByKey(Sum::plus, 8)
                .collectAsMap());
    }

    /** Whether the threshold comes after the key in two columns. */
    Column isAfter(String high, String low) {
        return functions
                .col(high)
                .lt(key[0])
                .or(functions.col(high).equalTo(key[0]).and(functions.col(low).lt(key[1])));
    }
}
