package io.fevq.lucene;

import io.fevq.codec.Effort;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.store.Directory;
import org.apache.lucene.tests.index.BaseKnnVectorsFormatTestCase;
import org.apache.lucene.tests.util.TestUtil;

/**
 * Lucene's own suite. Four of its tests expect wide float vectors back bit for bit, which cannot hold for a format that keeps no
 * floats. Each is replaced by {@link #checkRandomIndex}, which does the same to an index and expects exactly what the model decodes.
 */
abstract class FormatContract extends BaseKnnVectorsFormatTestCase {
    abstract KnnVectorsFormat format(FevqFlatVectorsFormat codes);

    @Override
    protected Codec getCodec() {
        return TestUtil.alwaysKnnVectorsFormat(format(new FevqFlatVectorsFormat(8)));
    }

    /** There are no floats to fall back on. */
    @Override
    protected boolean supportsFloatVectorFallback() {
        return false;
    }

    @Override
    public void testRandom() throws Exception {
        checkRandomIndex(false, 0.8);
    }

    @Override
    public void testRandomWithUpdatesAndGraph() throws Exception {
        checkRandomIndex(true, 0.8);
    }

    @Override
    public void testVectorValuesReportCorrectDocs() throws Exception {
        checkRandomIndex(random().nextBoolean(), 0.5);
    }

    @Override
    public void testSparseVectors() throws Exception {
        checkRandomIndex(false, 0.02);
    }

    /** Lucene's expects the writer to hold four bytes a value. Ours holds codes alone. */
    @Override
    public void testWriterRamEstimate() throws Exception {
        try (Directory directory = newDirectory();
                IndexWriter writer = new IndexWriter(directory, Indexes.config(format(new FevqFlatVectorsFormat(8))))) {
            for (int id = 0; id < 200; id++) {
                Document document = new Document();
                document.add(new KnnFloatVectorField(Indexes.FIELD, randomNormalizedVector(1024)));
                writer.addDocument(document);
            }
            // The writer counts in steps of 16 KiB.
            assertTrue(writer.ramBytesUsed() > (200 - 16) * 1024);
            assertTrue(writer.ramBytesUsed() < 200 * 1024 * Float.BYTES);
        }
    }

    /** Adds, updates, deletes and merges documents of which some have vectors, in an index that may be sorted. */
    private void checkRandomIndex(boolean updates, double shareWithVectors) throws IOException {
        VectorModel model = VectorModel.untrained(TestUtil.nextInt(random(), 8, 200), 4, Effort.FAST);
        VectorSimilarityFunction similarity = randomSimilarity();
        IndexWriterConfig config = newIndexWriterConfig()
                .setCodec(TestUtil.alwaysKnnVectorsFormat(format(new FevqFlatVectorsFormat(model))));
        if (random().nextBoolean()) {
            config.setIndexSort(new Sort(new SortField("order", SortField.Type.INT)));
        }
        Map<Integer, float[]> expected = new HashMap<>();
        try (Directory directory = newDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (int step = 0, steps = atLeast(400); step < steps; step++) {
                int id = updates ? random().nextInt(steps) : step;
                float[] vector = step == steps - 1 || random().nextDouble() < shareWithVectors
                        ? randomNormalizedVector(model.width())
                        : null;
                writer.updateDocument(
                        new Term("id", "" + id), Indexes.document(id, random().nextInt(50), vector, similarity));
                expected.compute(id, (key, old) -> vector == null ? null : Indexes.through(model, vector));
                if (random().nextInt(10) == 0) {
                    int gone = random().nextInt(step + 1);
                    writer.deleteDocuments(new Term("id", "" + gone));
                    expected.remove(gone);
                }
                if (random().nextInt(300) == 0) {
                    writer.forceMerge(1);
                }
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                Indexes.assertHolds(reader, expected);
                float[] query = randomNormalizedVector(model.width());
                ScoreDoc[] hits = new IndexSearcher(reader)
                        .search(new KnnFloatVectorQuery(Indexes.FIELD, query, 20), 20)
                        .scoreDocs;
                assertEquals(Math.min(20, expected.size()), hits.length);
                for (ScoreDoc hit : hits) {
                    assertEquals(similarity.compare(query, expected.get(Indexes.id(reader, hit.doc))), hit.score, 1e-5);
                }
                for (LeafReaderContext leaf : reader.leaves()) {
                    if (leaf.reader().getFloatVectorValues(Indexes.FIELD) != null) {
                        assertOffHeapByteSize(leaf.reader(), Indexes.FIELD);
                    }
                }
            }
        }
    }
}
