package io.fevq.lucene;

import java.io.IOException;
import java.util.Map;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.hnsw.HnswGraphProvider;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsReader;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.util.hnsw.HnswGraph;

/** Lucene's reader of a graph, with a search of our own for the coded fields. */
final class GraphReader extends KnnVectorsReader implements HnswGraphProvider {
    private final Lucene99HnswVectorsReader graphs;

    GraphReader(Lucene99HnswVectorsReader graphs) {
        this.graphs = graphs;
    }

    @Override
    public void search(String field, float[] target, KnnCollector collector, AcceptDocs accepted) throws IOException {
        StoredCodes codes = ((CodeReader) graphs.getFlatVectorsReader()).codes(field);
        if (codes != null && codes.scanner.estimates()) {
            new CodeSearch(codes, target, collector, accepted).run(getGraph(field));
        } else {
            graphs.search(field, target, collector, accepted);
        }
    }

    @Override
    public void search(String field, byte[] target, KnnCollector collector, AcceptDocs accepted) throws IOException {
        graphs.search(field, target, collector, accepted);
    }

    @Override
    public HnswGraph getGraph(String field) throws IOException {
        return graphs.getGraph(field);
    }

    @Override
    public FloatVectorValues getFloatVectorValues(String field) throws IOException {
        return graphs.getFloatVectorValues(field);
    }

    @Override
    public ByteVectorValues getByteVectorValues(String field) throws IOException {
        return graphs.getByteVectorValues(field);
    }

    @Override
    public int getVectorCount(FieldInfo field) {
        return graphs.getVectorCount(field);
    }

    @Override
    public Map<String, Long> getOffHeapByteSize(FieldInfo field) {
        return graphs.getOffHeapByteSize(field);
    }

    @Override
    public void checkIntegrity() throws IOException {
        graphs.checkIntegrity();
    }

    @Override
    public void close() throws IOException {
        graphs.close();
    }
}
