package io.fevq.lucene;

import io.fevq.codec.scan.Query;
import io.fevq.codec.scan.Ranking;
import io.fevq.codec.scan.Shortlist;
import io.fevq.codec.scan.Tile;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.hnsw.HnswGraph;
import org.apache.lucene.util.hnsw.HnswGraphSearcher;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.jspecify.annotations.Nullable;

/** One search of a field's codes in one segment: a scan or a walk gathers a shortlist, whose best go to Lucene's collector. */
final class CodeSearch {
    /** A scan reads whole tiles unless the filter leaves under one vector in so many. */
    private static final int SPARSE_FILTER = 4;

    private final StoredCodes codes;
    private final Query query;
    private final KnnCollector collector;
    private final @Nullable Bits accepted;
    private final int acceptedCount;

    CodeSearch(StoredCodes codes, float[] target, KnnCollector collector, AcceptDocs docs) throws IOException {
        this.codes = codes;
        this.collector = collector;
        query = codes.query(target);
        acceptedCount = Math.min(docs.cost(), codes.size());
        accepted = codes.getAcceptOrds(docs.bits());
    }

    /**
     * Walks the graph where there is one and that is quicker. A collector that keeps one document of a group, or all within a
     * distance, may want more than its k, so the search widens until the collector has no use for its worst result.
     */
    void run(HnswGraph graph) throws IOException {
        Set<Long> collected = new HashSet<>();
        int beam = collector.getSearchStrategy() instanceof FevqHnswVectorsFormat.Beam wide ? wide.width : 0;
        for (int count = Math.min(collector.k(), codes.size());
                count > 0;
                count = (int) Math.min(4L * count, codes.size())) {
            int width = Math.max(count, beam);
            boolean walks =
                    width < graph.size() && HnswGraphSearcher.expectedVisitedNodes(width, graph.size()) < acceptedCount;
            Shortlist shortlist = new Shortlist(
                    query,
                    count,
                    walks ? Shortlist.BRISK : Shortlist.ADAPTIVE,
                    this::accepts,
                    ord -> query.closeness(codes.code(ord), 0));
            if (walks) {
                walk(graph, width, shortlist);
            } else {
                scan(shortlist, collected.isEmpty());
            }
            Ranking found = shortlist.finish();
            float worst = found.size() < count
                    ? Float.NEGATIVE_INFINITY
                    : FieldModel.score(codes.similarity, found.worstScore());
            for (; found.size() > 0; found.dropWorst()) {
                if (collected.add(found.worstRow())) {
                    collector.collect(
                            codes.ordToDoc((int) found.worstRow()),
                            FieldModel.score(codes.similarity, found.worstScore()));
                }
            }
            if (count == codes.size() || worst <= collector.minCompetitiveSimilarity() || collector.earlyTerminated()) {
                return;
            }
        }
    }

    private boolean accepts(int ord) {
        return accepted == null || accepted.get(ord);
    }

    private void scan(Shortlist shortlist, boolean counts) throws IOException {
        int frontBytes = codes.scanner.frontBytes();
        byte[] fronts = new byte[StoredCodes.TILE_ROWS * frontBytes];
        Tile tile = new Tile();
        boolean sparse = acceptedCount < codes.size() / SPARSE_FILTER;
        for (int first = 0; first < codes.size() && !collector.earlyTerminated(); first += StoredCodes.TILE_ROWS) {
            int rows = Math.min(StoredCodes.TILE_ROWS, codes.size() - first);
            long allowed = counts ? collector.visitLimit() - collector.visitedCount() : rows;
            int visited = 0;
            if (accepted != null && (sparse || allowed < rows)) {
                for (int ord = first; ord < first + rows && visited < allowed; ord++) {
                    if (accepts(ord)) {
                        shortlist.offer(codes.front(ord), 0, ord);
                        visited++;
                    }
                }
            } else {
                rows = (int) Math.min(rows, allowed);
                codes.fronts(first, rows, fronts);
                shortlist.offer(tile.at(fronts, 0, frontBytes, rows, first));
                // Asking the filter about every vector would take as long as the scan, so its share stands in.
                visited = (int) ((long) (first + rows) * acceptedCount / codes.size()
                        - (long) first * acceptedCount / codes.size());
            }
            if (counts && visited > 0) {
                collector.incVisitedCount(visited);
            }
        }
    }

    private void walk(HnswGraph graph, int width, Shortlist shortlist) throws IOException {
        RandomVectorScorer estimates = new RandomVectorScorer.AbstractRandomVectorScorer(codes) {
            @Override
            public float score(int ord) throws IOException {
                return GraphScorers.finite(shortlist.offer(codes.front(ord), 0, ord));
            }

            @Override
            public float bulkScore(int[] ords, float[] scores, int count) throws IOException {
                codes.touch(ords, count);
                return super.bulkScore(ords, scores, count);
            }
        };
        KnnCollector beam = new TopKnnCollector(width, Integer.MAX_VALUE, collector.getSearchStrategy());
        HnswGraphSearcher.search(
                estimates,
                new KnnCollector.Decorator(beam) {
                    @Override
                    public void incVisitedCount(int count) {
                        collector.incVisitedCount(count);
                    }

                    @Override
                    public long visitedCount() {
                        return collector.visitedCount();
                    }

                    @Override
                    public long visitLimit() {
                        return collector.visitLimit();
                    }

                    @Override
                    public boolean earlyTerminated() {
                        return collector.earlyTerminated();
                    }
                },
                graph,
                accepted,
                acceptedCount);
    }
}
