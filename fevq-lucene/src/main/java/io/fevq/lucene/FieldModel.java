package io.fevq.lucene;

import io.fevq.codec.Similarity;
import io.fevq.codec.VectorModel;
import io.fevq.codec.scan.Query;
import io.fevq.codec.scan.Scanner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.VectorUtil;
import org.jspecify.annotations.Nullable;

/** A model as an index holds it. All segments that have the same one share an instance, since a trained model takes a while to set up. */
final class FieldModel {
    private static final Map<Integer, SoftReference<FieldModel>> KNOWN = new ConcurrentHashMap<>();

    final byte[] file;
    private final Scanner scanner;

    private FieldModel(byte[] file) throws IOException {
        this.file = file;
        scanner = Scanner.of(file, Similarity.DOT_PRODUCT);
    }

    static FieldModel of(byte[] file) throws IOException {
        SoftReference<FieldModel> reference = KNOWN.get(Arrays.hashCode(file));
        FieldModel known = reference == null ? null : reference.get();
        if (known == null || !Arrays.equals(known.file, file)) {
            known = new FieldModel(file);
            KNOWN.put(Arrays.hashCode(file), new SoftReference<>(known));
        }
        return known;
    }

    static FieldModel of(VectorModel model) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            model.save(file);
            return of(file.toByteArray());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    int width() {
        return scanner.width();
    }

    Scanner scanner(VectorSimilarityFunction similarity) {
        return scanner.with(
                switch (similarity) {
                    case EUCLIDEAN -> Similarity.EUCLIDEAN;
                    case COSINE -> Similarity.COSINE;
                    case DOT_PRODUCT, MAXIMUM_INNER_PRODUCT -> Similarity.DOT_PRODUCT;
                });
    }

    /** Lucene's score for a {@link Query}'s closeness. */
    static float score(VectorSimilarityFunction similarity, double closeness) {
        return switch (similarity) {
            case EUCLIDEAN -> (float) (1 / (1 + Math.max(0, -closeness)));
            case COSINE, DOT_PRODUCT -> (float) Math.max(0, (1 + closeness) / 2);
            case MAXIMUM_INNER_PRODUCT -> VectorUtil.scaleMaxInnerProductScore((float) closeness);
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FieldModel model && Arrays.equals(model.file, file);
    }

    @Override
    public int hashCode() {
        return file.length;
    }
}
