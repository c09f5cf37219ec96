package io.fevq.lucene;

import static org.assertj.core.api.Assertions.assertThat;

import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.Map;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;

/** Builds and reads small indexes. */
final class Indexes {
    static final String FIELD = "vector";

    private Indexes() {}

    static IndexWriterConfig config(KnnVectorsFormat format) {
        return new IndexWriterConfig()
                .setUseCompoundFile(false)
                .setMergeScheduler(new SerialMergeScheduler())
                .setCodec(new Lucene104Codec() {
                    @Override
                    public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                        return format;
                    }
                });
    }

    static Document document(int id, int order, float[] vector, VectorSimilarityFunction similarity) {
        Document document = new Document();
        document.add(new StringField("id", "" + id, Field.Store.YES));
        document.add(new NumericDocValuesField("order", order));
        if (vector != null) {
            document.add(new KnnFloatVectorField(FIELD, vector, similarity));
        }
        return document;
    }

    static float[] through(VectorModel model, float[] vector) {
        byte[] code = new byte[model.bytesPerVector()];
        float[] decoded = new float[vector.length];
        model.encode(vector, 0, code, 0);
        model.decode(code, 0, decoded, 0);
        return decoded;
    }

    static int id(IndexReader reader, int doc) throws IOException {
        return Integer.parseInt(reader.storedFields().document(doc).get("id"));
    }

    /** The live documents with vectors are exactly these. */
    static void assertHolds(IndexReader reader, Map<Integer, float[]> expected) throws IOException {
        int found = 0;
        for (LeafReaderContext leaf : reader.leaves()) {
            FloatVectorValues values = leaf.reader().getFloatVectorValues(FIELD);
            KnnVectorValues.DocIndexIterator docs = values == null ? null : values.iterator();
            Bits live = leaf.reader().getLiveDocs();
            while (docs != null && docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                assertThat(values.ordToDoc(docs.index())).isEqualTo(docs.docID());
                if (live == null || live.get(docs.docID())) {
                    assertThat(values.vectorValue(docs.index()))
                            .isEqualTo(expected.get(id(leaf.reader(), docs.docID())));
                    found++;
                }
            }
        }
        assertThat(found).isEqualTo(expected.size());
    }
}
