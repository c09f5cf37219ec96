package io.fevq.lucene;

import io.fevq.codec.scan.Scanner;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.codecs.hnsw.FlatFieldVectorsWriter;
import org.apache.lucene.index.DocsWithFieldSet;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.util.RamUsageEstimator;
import org.apache.lucene.util.VectorUtil;

/** The codes of a field until its segment is flushed. Vectors are coded as they arrive, so no floats are held. */
final class FieldBuffer extends FlatFieldVectorsWriter<float[]> {
    final FieldInfo field;
    final FieldModel model;
    final List<byte[]> codes = new ArrayList<>();

    private final Scanner scanner;
    private final DocsWithFieldSet docs = new DocsWithFieldSet();
    private final GraphScorers.InMemory queries = new GraphScorers.InMemory();
    private int lastDoc = -1;
    private boolean finished;

    /** The codes so far, for building a graph. */
    final class Values extends CodeValues {
        private Values() {
            super(FieldBuffer.this.model, field.getVectorSimilarityFunction());
        }

        GraphScorers.InMemory queries() {
            return queries;
        }

        @Override
        byte[] code(int ord) {
            return codes.get(ord);
        }

        @Override
        byte[] front(int ord) {
            return codes.get(ord);
        }

        @Override
        public int size() {
            return codes.size();
        }

        @Override
        public Values copy() {
            return new Values();
        }
    }

    FieldBuffer(FieldInfo field, FieldModel model) {
        this.field = field;
        this.model = model;
        scanner = model.scanner(field.getVectorSimilarityFunction());
    }

    @Override
    public void addValue(int doc, float[] vector) {
        if (doc == lastDoc) {
            throw new IllegalArgumentException("VectorValuesField \"" + field.name
                    + "\" appears more than once in this document (only one value is allowed per field)");
        }
        byte[] code = new byte[scanner.codeBytes()];
        scanner.encode(VectorUtil.checkFinite(vector), code);
        docs.add(doc);
        codes.add(code);
        lastDoc = doc;
    }

    @Override
    public float[] copyValue(float[] vector) {
        return vector.clone();
    }

    @Override
    public List<float[]> getVectors() {
        return new AbstractList<>() {
            @Override
            public float[] get(int ord) {
                float[] vector = new float[scanner.width()];
                scanner.decode(codes.get(ord), vector);
                return vector;
            }

            @Override
            public int size() {
                return codes.size();
            }
        };
    }

    @Override
    public KnnVectorValues asKnnVectorValues(VectorEncoding encoding, int dimension) {
        return new Values();
    }

    @Override
    public DocsWithFieldSet getDocsWithFieldSet() {
        return docs;
    }

    @Override
    public void finish() {
        finished = true;
    }

    @Override
    public boolean isFinished() {
        return finished;
    }

    @Override
    public long ramBytesUsed() {
        long each = RamUsageEstimator.NUM_BYTES_OBJECT_REF
                + RamUsageEstimator.alignObjectSize(
                        (long) RamUsageEstimator.NUM_BYTES_ARRAY_HEADER + scanner.codeBytes());
        return docs.ramBytesUsed() + codes.size() * each + queries.bytes();
    }
}
