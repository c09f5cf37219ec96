package io.fevq.lucene;

import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.codecs.hnsw.FlatVectorScorerUtil;
import org.apache.lucene.codecs.hnsw.FlatVectorsFormat;
import org.apache.lucene.codecs.hnsw.FlatVectorsReader;
import org.apache.lucene.codecs.hnsw.FlatVectorsWriter;
import org.apache.lucene.codecs.lucene99.Lucene99FlatVectorsFormat;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.VectorEncoding;
import org.jspecify.annotations.Nullable;

/**
 * Stores float vectors as fevq's codes, and searches them by a scan. The model goes into the index, so a reader needs no settings.
 *
 * <p>Vectors are read back as they decode, and scores are those of the decoded vectors. Byte vectors, and float vectors of
 * under eight values, are stored as Lucene stores them.
 */
public final class FevqFlatVectorsFormat extends FlatVectorsFormat {
    static final int MAX_DIMENSIONS = 16_384;

    /** Narrower vectors are hardly larger than a useful code. */
    static final int LEAST_DIMENSIONS = 8;

    static final FlatVectorsFormat UNCODED =
            new Lucene99FlatVectorsFormat(FlatVectorScorerUtil.getLucene99FlatVectorsScorer());

    private static final String NAME = "FevqFlatVectorsFormat";
    private static final double USUAL_BITS = 4;
    private static final double MOST_BITS = 16;

    /** A shorter code spends too much on its head, so narrow vectors get more bits than were asked for. */
    private static final int LEAST_CODE_BYTES = 16;

    private final double bits;
    private final @Nullable FieldModel trained;
    private final Map<Integer, FieldModel> untrained = new ConcurrentHashMap<>();

    /** Spends four bits on each value, with no training. */
    public FevqFlatVectorsFormat() {
        this(USUAL_BITS);
    }

    /**
     * Spends the given bits on each value, with no training, and at least 16 bytes on a vector.
     *
     * @throws IllegalArgumentException unless the bits are above 0 and at most 16
     */
    public FevqFlatVectorsFormat(double bits) {
        super(NAME);
        if (!(bits > 0 && bits <= MOST_BITS)) {
            throw new IllegalArgumentException("the bits per value must be above 0 and at most 16, not " + bits);
        }
        this.bits = bits;
        trained = null;
    }

    /** Codes with a model. Indexing a float vector of another width is refused. */
    public FevqFlatVectorsFormat(VectorModel model) {
        super(NAME);
        bits = 8.0 * model.bytesPerVector() / model.width();
        trained = FieldModel.of(model);
    }

    /** The model for a field's new vectors; none if the field is stored uncoded. */
    @Nullable
    FieldModel modelFor(FieldInfo field) {
        int width = field.getVectorDimension();
        if (field.getVectorEncoding() != VectorEncoding.FLOAT32) {
            return null;
        }
        if (trained != null && trained.width() != width) {
            throw new IllegalArgumentException("the field \"" + field.name + "\" has vectors of " + width
                    + " values, and the model is for " + trained.width());
        }
        if (trained != null || width < LEAST_DIMENSIONS) {
            return trained;
        }
        return untrained.computeIfAbsent(
                width,
                key -> FieldModel.of(VectorModel.untrained(width, Math.max(bits, 8.0 * LEAST_CODE_BYTES / width))));
    }

    @Override
    public FlatVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
        return new CodeWriter(this, state);
    }

    @Override
    public FlatVectorsReader fieldsReader(SegmentReadState state) throws IOException {
        return new CodeReader(state);
    }

    @Override
    public int getMaxDimensions(String fieldName) {
        return MAX_DIMENSIONS;
    }

    @Override
    public String toString() {
        return NAME + "(bits=" + bits + ", " + (trained == null ? "untrained" : "trained") + ")";
    }
}
