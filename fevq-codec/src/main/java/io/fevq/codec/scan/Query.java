package io.fevq.codec.scan;

import io.fevq.codec.vector.VectorQuery;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One query. Its <em>closeness</em> to a code is the dot product, the cosine, or minus the squared distance. For one thread. */
public final class Query {
    final VectorQuery exact;
    final @Nullable Estimator estimator;
    private final long[][] byKind = new long[Estimator.KINDS][];

    Query(VectorQuery exact, @Nullable Estimator estimator) {
        this.exact = exact;
        this.estimator = estimator;
    }

    /** The closeness of the decoded vector. */
    public double closeness(byte[] code, int at) {
        return exact.closeness(code, at);
    }

    long[] prepared(int kind) {
        if (byKind[kind] == null) {
            byKind[kind] = Objects.requireNonNull(estimator).prepare(this, kind);
        }
        return byKind[kind];
    }
}
