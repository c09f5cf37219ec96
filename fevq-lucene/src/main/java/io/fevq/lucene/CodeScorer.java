package io.fevq.lucene;

import java.io.IOException;
import org.apache.lucene.codecs.hnsw.FlatVectorScorerUtil;
import org.apache.lucene.codecs.hnsw.FlatVectorsScorer;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.hnsw.RandomVectorScorer;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;

/** Scores codes for Lucene's graph, and leaves all other vectors to Lucene. */
final class CodeScorer implements FlatVectorsScorer {
    static final CodeScorer INSTANCE = new CodeScorer();

    private final FlatVectorsScorer lucene = FlatVectorScorerUtil.getLucene99FlatVectorsScorer();

    private CodeScorer() {}

    @Override
    public RandomVectorScorerSupplier getRandomVectorScorerSupplier(
            VectorSimilarityFunction similarity, KnnVectorValues values) throws IOException {
        if (values instanceof CodeValues codes && codes.scanner.estimates()) {
            return new GraphScorers(
                    codes,
                    codes instanceof FieldBuffer.Values buffered ? buffered.queries() : new GraphScorers.InMemory());
        }
        return lucene.getRandomVectorScorerSupplier(similarity, values);
    }

    @Override
    public RandomVectorScorer getRandomVectorScorer(
            VectorSimilarityFunction similarity, KnnVectorValues values, float[] target) throws IOException {
        return values instanceof CodeValues codes
                ? codes.copy().exactScorer(target)
                : lucene.getRandomVectorScorer(similarity, values, target);
    }

    @Override
    public RandomVectorScorer getRandomVectorScorer(
            VectorSimilarityFunction similarity, KnnVectorValues values, byte[] target) throws IOException {
        return lucene.getRandomVectorScorer(similarity, values, target);
    }
}
