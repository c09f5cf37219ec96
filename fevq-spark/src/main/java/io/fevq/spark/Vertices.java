package io.fevq.spark;

import io.fevq.knapsack.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns options, sorted by group, into the vertices of each group's convex hull. Moving to a vertex is an <em>upgrade</em>. Upgrades have a key of two longs that orders them all: by falling gain, then by the group's hash, then by their place in the group. So ties at the critical slope need nothing special.
 *
 * <p>A row is an option with its group's key and hash at the end, and a vertex has {@link #ADDED} there instead.
 */
record Vertices(StructType schema, int group, int option, int cost, int objective, boolean maximize, boolean optional)
        implements MapPartitionsFunction<Row, Row> {
    static final String HIGH = "_fevq_high";
    static final String LOW = "_fevq_low";
    static final String NEXT_HIGH = "_fevq_next_high";
    static final String NEXT_LOW = "_fevq_next_low";
    static final String COST = "_fevq_cost";
    static final String LOSS = "_fevq_loss";
    static final String REAL = "_fevq_real";

    /** The upgrade's key, the next one's, its change of cost and of loss as exact decimals, and whether it is an option rather than taking nothing. */
    static final StructType ADDED = new StructType()
            .add(HIGH, "long")
            .add(LOW, "long")
            .add(NEXT_HIGH, "long")
            .add(NEXT_LOW, "long")
            .add(COST, "string")
            .add(LOSS, "string")
            .add(REAL, "boolean");

    /** The high key of a group's cheapest vertex, which is always taken. */
    static final long FIRST = -1;

    private static final int PLACE_BITS = 16;

    @Override
    public Iterator<Row> call(Iterator<Row> sorted) {
        return new Iterator<>() {
            private @Nullable Row ahead = sorted.hasNext() ? sorted.next() : null;
            private Iterator<Row> hull = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                return hull.hasNext() || ahead != null;
            }

            @Override
            public Row next() {
                if (!hull.hasNext()) {
                    List<Row> options = new ArrayList<>();
                    while (ahead != null
                            && (options.isEmpty()
                                    || Objects.deepEquals(
                                            ahead.get(schema.size()),
                                            options.get(0).get(schema.size())))) {
                        options.add(ahead);
                        ahead = sorted.hasNext() ? sorted.next() : null;
                    }
                    hull = hullOf(options).iterator();
                }
                return hull.next();
            }
        };
    }

    private List<Row> hullOf(List<Row> options) {
        Problem.Builder builder = Problem.builder();
        BigDecimal[] costs = new BigDecimal[options.size() + (optional ? 1 : 0)];
        BigDecimal[] losses = new BigDecimal[costs.length];
        for (int i = 0; i < costs.length; i++) {
            boolean real = i < options.size();
            if (real) {
                check(options, i);
            }
            costs[i] = real ? number(options.get(i), cost) : BigDecimal.ZERO;
            losses[i] = !real
                    ? BigDecimal.ZERO
                    : maximize ? number(options.get(i), objective).negate() : number(options.get(i), objective);
            builder.add(0, costs[i], losses[i]);
        }
        int[] hull = builder.build().hulls()[0];
        if (hull.length >> PLACE_BITS > 0) {
            throw fault(options.get(0), group, "its hull has over " + (1 << PLACE_BITS) + " options");
        }
        int width = schema.size();
        long hash = options.get(0).getLong(width + 1) >>> PLACE_BITS + 1 << PLACE_BITS;
        Object[][] vertices = new Object[hull.length][];
        double gain = Double.MAX_VALUE;
        for (int place = 0; place < hull.length; place++) {
            BigDecimal step = place == 0 ? costs[hull[0]] : costs[hull[place]].subtract(costs[hull[place - 1]]);
            BigDecimal change = place == 0 ? losses[hull[0]] : losses[hull[place]].subtract(losses[hull[place - 1]]);
            gain = place == 0
                    ? gain
                    : Math.max(Double.MIN_VALUE, Math.min(gain, -change.doubleValue() / step.doubleValue()));
            long high = place == 0 ? FIRST : Long.MAX_VALUE - Double.doubleToLongBits(gain);
            Object[] cells = new Object[width + ADDED.size()];
            Row source = options.get(Math.min(hull[place], options.size() - 1));
            Arrays.setAll(cells, column -> column < width ? source.get(column) : Long.MAX_VALUE);
            cells[width] = high;
            cells[width + 1] = hash + place;
            cells[width + 4] = step.toString();
            cells[width + 5] = change.toString();
            cells[width + 6] = hull[place] < options.size();
            if (place > 0) {
                System.arraycopy(cells, width, vertices[place - 1], width + 2, 2);
            }
            vertices[place] = cells;
        }
        return Stream.of(vertices).map(RowFactory::create).toList();
    }

    private void check(List<Row> options, int index) {
        Row row = options.get(index);
        if (row.isNullAt(group) || row.isNullAt(option)) {
            throw fault(row, row.isNullAt(group) ? group : option, "it is null");
        }
        if (index > 0
                && Objects.deepEquals(row.get(option), options.get(index - 1).get(option))) {
            throw fault(row, option, "it is repeated");
        }
    }

    /** A float or a double counts as the decimal that prints it, as it would in a CSV file. */
    private BigDecimal number(Row row, int column) {
        Object cell = row.get(column);
        if (cell instanceof BigDecimal exact) {
            return exact;
        }
        if (!(cell instanceof Number number) || !Double.isFinite(number.doubleValue())) {
            throw fault(row, column, cell + " is not a finite number");
        }
        return cell instanceof Double || cell instanceof Float
                ? new BigDecimal(cell.toString())
                : BigDecimal.valueOf(number.longValue());
    }

    private IllegalArgumentException fault(Row row, int column, String cause) {
        return VectorCells.fault(
                schema.fieldNames()[column],
                "in group " + row.get(group) + ", option " + row.get(option) + ": " + cause);
    }
}
