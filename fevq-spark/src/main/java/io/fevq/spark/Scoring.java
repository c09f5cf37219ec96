package io.fevq.spark;

import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Scores the codes of one task, and prepares the query again only when it changes. */
final class Scoring implements Serializable {
    private static final long serialVersionUID = 1;

    private final Broadcast<SharedModel> model;
    private final Similarity similarity;
    private final String codeColumn;
    private final String queryColumn;
    private transient @Nullable Prepared last;

    private record Prepared(float[] query, VectorModel.Scorer scorer) {}

    Scoring(Broadcast<SharedModel> model, Similarity similarity, String codeColumn, String queryColumn) {
        this.model = model;
        this.similarity = similarity;
        this.codeColumn = codeColumn;
        this.queryColumn = queryColumn;
    }

    /** The query is a cell, or floats that were checked already. */
    @Nullable
    Double score(@Nullable Object code, @Nullable Object query) {
        if (code == null || query == null) {
            return null;
        }
        VectorModel coder = model.value().get();
        float[] values = query instanceof float[] known ? known : VectorCells.floats(queryColumn, query, coder.width());
        Prepared prepared = last;
        if (prepared == null || !Arrays.equals(prepared.query, values)) {
            prepared = new Prepared(values, coder.scorer(values, similarity));
            last = prepared;
        }
        return prepared.scorer.score(VectorCells.code(coder, codeColumn, code), 0);
    }
}
