package io.fevq.lucene;

import io.fevq.codec.scan.Query;
import io.fevq.codec.scan.Scanner;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.lucene.codecs.hnsw.FlatVectorsScorer;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.VectorScorer;
import org.apache.lucene.util.VectorUtil;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.jspecify.annotations.Nullable;

/** A field's vectors as codes, decoded on demand. For one thread; {@link #copy} makes one for another. */
abstract class CodeValues extends FloatVectorValues {
    /** The owners of the arrays that {@link #vectorValue} returns, by which a merge finds codes behind any wrapper. */
    private static final Map<float[], WeakReference<CodeValues>> OWNERS =
            Collections.synchronizedMap(new WeakHashMap<>());

    final FieldModel model;
    final VectorSimilarityFunction similarity;
    final Scanner scanner;

    private float[] vector = new float[0];
    private int decoded = -1;
    private int decodedHash;

    CodeValues(FieldModel model, VectorSimilarityFunction similarity) {
        this.model = model;
        this.similarity = similarity;
        scanner = model.scanner(similarity);
    }

    /** An array that starts with a vector's code, until the next call. */
    abstract byte[] code(int ord) throws IOException;

    /** The same with only its front. */
    abstract byte[] front(int ord) throws IOException;

    /** Starts fetching some fronts from memory all at once, which takes little longer than one would. */
    void touch(int[] ords, int count) throws IOException {}

    @Override
    public abstract CodeValues copy() throws IOException;

    @Override
    public final int dimension() {
        return scanner.width();
    }

    @Override
    public final int getVectorByteLength() {
        return scanner.codeBytes();
    }

    @Override
    public final float[] vectorValue(int ord) throws IOException {
        if (vector.length == 0) {
            vector = new float[dimension()];
            OWNERS.put(vector, new WeakReference<>(this));
        }
        scanner.decode(code(ord), vector);
        decoded = ord;
        decodedHash = Arrays.hashCode(vector);
        return vector;
    }

    /** The values that have just decoded this very array, if nothing has changed it since. */
    static @Nullable CodeValues ownerOf(float[] vector) {
        WeakReference<CodeValues> reference = OWNERS.get(vector);
        CodeValues owner = reference == null ? null : reference.get();
        return owner != null && owner.decodedHash == Arrays.hashCode(vector) ? owner : null;
    }

    /** The code of the vector last decoded. */
    final byte[] decodedCode() throws IOException {
        return code(decoded);
    }

    final Query query(float[] target) {
        FlatVectorsScorer.checkDimensions(target.length, dimension());
        return scanner.query(VectorUtil.checkFinite(target), 0);
    }

    /** Scores the decoded vectors. */
    final RandomVectorScorer exactScorer(float[] target) {
        Query query = query(target);
        return new RandomVectorScorer.AbstractRandomVectorScorer(this) {
            @Override
            public float score(int ord) throws IOException {
                return FieldModel.score(similarity, query.closeness(code(ord), 0));
            }
        };
    }

    @Override
    public final @Nullable VectorScorer scorer(float[] target) throws IOException {
        if (size() == 0) {
            return null;
        }
        CodeValues own = copy();
        DocIndexIterator docs = own.iterator();
        RandomVectorScorer scorer = own.exactScorer(target);
        return new VectorScorer() {
            @Override
            public float score() throws IOException {
                return scorer.score(docs.index());
            }

            @Override
            public DocIdSetIterator iterator() {
                return docs;
            }
        };
    }
}
