package io.fevq.spark;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import io.fevq.codec.VectorSearch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Finds each query's nearest rows in a partition, a batch at a time. A row comes back with the query's number and its score at the end. */
record PartitionSearch(
        Broadcast<SharedModel> model, int column, String name, float[] queries, int k, Similarity similarity)
        implements MapPartitionsFunction<Row, Row> {
    private static final int BATCH_ROWS = 1 << 16;

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        return new Iterator<>() {
            private Iterator<Row> found = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!found.hasNext() && rows.hasNext()) {
                    found = searchBatch(rows).iterator();
                }
                return found.hasNext();
            }

            @Override
            public Row next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return found.next();
            }
        };
    }

    private List<Row> searchBatch(Iterator<Row> rows) {
        VectorModel coder = model.value().get();
        List<Row> batch = new ArrayList<>();
        ByteArrayOutputStream codes = new ByteArrayOutputStream();
        while (batch.size() < BATCH_ROWS && rows.hasNext()) {
            Row row = rows.next();
            if (!row.isNullAt(column)) {
                batch.add(row);
                codes.writeBytes(VectorCells.code(coder, name, row.get(column)));
            }
        }
        List<Row> found = new ArrayList<>();
        try {
            List<VectorSearch.Neighbors> all = VectorSearch.of(coder, codes.toByteArray())
                    .withSimilarity(similarity)
                    .withThreads(1)
                    .nearest(ArraySource.of("", queries, queries.length / coder.width(), coder.width()), k);
            for (int query = 0; query < all.size(); query++) {
                for (int rank = 0; rank < all.get(query).rows().length; rank++) {
                    Row row = batch.get((int) all.get(query).rows()[rank]);
                    Object[] cells = IntStream.range(0, row.size() + 2)
                            .mapToObj(i -> i < row.size() ? row.get(i) : null)
                            .toArray();
                    cells[row.size()] = query;
                    cells[row.size() + 1] = all.get(query).scores()[rank];
                    found.add(RowFactory.create(cells));
                }
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return found;
    }
}
