package io.fevq.codec.scan;

import io.fevq.codec.Similarity;
import io.fevq.codec.prefix.CodePlan;
import io.fevq.codec.vector.Coders;
import io.fevq.codec.vector.PrefixFormat;
import io.fevq.codec.vector.VectorQuery;
import io.fevq.codec.vector.VectorScheme;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the queries and estimators of one model and one similarity. Thread-safe. */
@SuppressWarnings("exports")
public final class Scanner {
    private final Coders coders;
    private final Similarity similarity;
    private final @Nullable CodePlan plan;

    public Scanner(Coders coders, Similarity similarity) {
        this.coders = coders;
        this.similarity = similarity;
        plan = coders.model().format() instanceof PrefixFormat format
                        && format.plan().words() > 0
                ? format.plan()
                : null;
    }

    /** For the model in a model file. */
    public static Scanner of(byte[] modelFile, Similarity similarity) throws IOException {
        return new Scanner(new Coders(VectorScheme.read(new ByteArrayInputStream(modelFile))), similarity);
    }

    public Scanner with(Similarity other) {
        return new Scanner(coders, other);
    }

    public int width() {
        return coders.model().width();
    }

    public int codeBytes() {
        return coders.model().codeBytes();
    }

    /** Whether the codes have prefixes. Short ones and those of version 1 do not, and are all decoded. */
    public boolean estimates() {
        return plan != null;
    }

    /** How much of a code an estimate reads. */
    public int frontBytes() {
        return plan == null ? 0 : Long.BYTES * (plan.words() + 1);
    }

    /** Only if it {@link #estimates}. */
    public Estimator estimator() {
        return new Estimator(coders, Objects.requireNonNull(plan), similarity);
    }

    /** The query is the model's width of finite values from an offset. */
    public Query query(float[] values, int offset) {
        return new Query(new VectorQuery(coders, values, offset, similarity), plan == null ? null : estimator());
    }

    /** Codes the model's width of finite values. */
    public void encode(float[] values, byte[] code) {
        try (Coders.Loan loan = coders.borrow()) {
            loan.coder.vector.copyFrom(values, 0, width());
            loan.coder.encode(code, 0);
        }
    }

    /** Decodes a code into the model's width of values. */
    public void decode(byte[] code, float[] values) {
        try (Coders.Loan loan = coders.borrow()) {
            loan.coder.decode(code, 0);
            loan.coder.vector.copyTo(values, 0);
        }
    }
}
