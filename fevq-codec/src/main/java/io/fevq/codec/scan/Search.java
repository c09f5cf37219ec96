package io.fevq.codec.scan;

import io.fevq.codec.file.Region;
import io.fevq.codec.parallel.Pipeline;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * Searches a store of codes for a batch of queries. The store is cut into parts whatever the number of threads, and each
 * part is searched on its own, so that the threads change no result.
 *
 * @param shortlist how many codes of each part to decode, or {@link Shortlist#ADAPTIVE}
 */
@SuppressWarnings("exports")
public record Search(Scanner scanner, Region codes, int shortlist, LongPredicate filter, int threads) {
    private static final int PART_ROWS = 1 << 17;
    private static final int PART_BYTES = 24 << 20;

    /** A task has up to this many queries, which share the reading of its part. */
    private static final int TASK_QUERIES = 256;

    /** And this many at a time share each tile while it is in the cache. */
    private static final int TILE_QUERIES = 8;

    /** Returns each query's nearest rows, by their closeness. */
    public Ranking[] run(float[] queries, int count) throws IOException {
        Ranking[] found = new Ranking[queries.length / scanner.width()];
        Arrays.setAll(found, query -> new Ranking(count));
        long rows = codes.size() / scanner.codeBytes();
        int partRows = Math.min(PART_ROWS, PART_BYTES / scanner.codeBytes());
        int perTask = Math.max(1, Math.min(TASK_QUERIES, (found.length - 1) / threads + 1));
        long batches = ((long) found.length + perTask - 1) / perTask;
        long bytes = codes instanceof Region.InMemory ? 0 : Math.min(rows, partRows) * scanner.codeBytes();
        Pipeline.run(
                (rows + partRows - 1) / partRows * batches, threads, bytes + (1 << 20), () -> new Pipeline.Worker() {
                    private final Part part = new Part((int) bytes);
                    private final List<Ranking> results = new ArrayList<>();
                    private int first;

                    @Override
                    public void work(long task) throws IOException {
                        long firstRow = task / batches * partRows;
                        part.load(firstRow, (int) Math.min(partRows, rows - firstRow));
                        first = (int) (task % batches) * perTask;
                        results.clear();
                        for (int from = first, end = Math.min(found.length, first + perTask);
                                from < end;
                                from += TILE_QUERIES) {
                            results.addAll(part.search(queries, from, Math.min(end, from + TILE_QUERIES), count));
                        }
                    }

                    @Override
                    public void deliver() {
                        for (int i = 0; i < results.size(); i++) {
                            for (Ranking result = results.get(i); result.size() > 0; result.dropWorst()) {
                                found[first + i].offer(result.worstScore(), part.firstRow + result.worstRow());
                            }
                        }
                    }
                });
        return found;
    }

    /** Some consecutive codes, in memory. */
    private final class Part {
        private final int size = scanner.codeBytes();
        private final byte[] bytes;
        private int start;
        private int rows;
        private long firstRow = -1;

        Part(int capacity) {
            bytes = codes instanceof Region.InMemory memory ? memory.bytes() : new byte[capacity];
        }

        void load(long row, int count) throws IOException {
            if (codes instanceof Region.InMemory) {
                start = (int) (row * size);
            } else if (row != firstRow) {
                codes.read(row * size, bytes, 0, count * size);
            }
            firstRow = row;
            rows = count;
        }

        List<Ranking> search(float[] queries, int from, int to, int count) throws IOException {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted");
            }
            List<Shortlist> lists = new ArrayList<>();
            for (int i = from; i < to; i++) {
                Query query = scanner.query(queries, i * scanner.width());
                lists.add(new Shortlist(
                        query,
                        count,
                        shortlist,
                        row -> filter.test(firstRow + row),
                        row -> query.closeness(bytes, start + row * size)));
            }
            Tile tile = new Tile();
            for (int row = 0; row < rows; row += Tile.ROWS) {
                tile.at(bytes, start + row * size, size, Math.min(Tile.ROWS, rows - row), row);
                for (Shortlist list : lists) {
                    list.offer(tile);
                }
            }
            List<Ranking> results = new ArrayList<>();
            for (Shortlist list : lists) {
                results.add(list.finish());
            }
            return results;
        }
    }
}
