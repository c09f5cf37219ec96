package io.fevq.lucene;

import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsReader;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsWriter;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Lucene's HNSW graph over the codes of a {@link FevqFlatVectorsFormat}. The graph is built and walked on estimates from the
 * codes' prefixes, and the best of the vectors that a search visits are decoded and scored.
 */
public final class FevqHnswVectorsFormat extends KnnVectorsFormat {
    private static final String NAME = "FevqHnswVectorsFormat";

    private final FevqFlatVectorsFormat codes;
    private final int maxConnections;
    private final int beamWidth;

    /**
     * A search strategy that walks the graph with a wider beam than the k results need. That raises recall for less than a
     * larger k would, because only the results are decoded.
     */
    public static final class Beam extends KnnSearchStrategy.Hnsw {
        final int width;

        /** Keeps so many candidates during the walk, and never fewer than k. */
        public Beam(int width) {
            super(DEFAULT.filteredSearchThreshold());
            if (width < 1) {
                throw new IllegalArgumentException("a beam needs at least one candidate");
            }
            this.width = width;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Beam beam && beam.width == width;
        }

        @Override
        public int hashCode() {
            return width;
        }
    }

    /** Spends four bits on each value, with no training, and builds the graph with Lucene's defaults. */
    public FevqHnswVectorsFormat() {
        this(new FevqFlatVectorsFormat());
    }

    /** Codes with a model, and builds the graph with Lucene's defaults. */
    public FevqHnswVectorsFormat(VectorModel model) {
        this(new FevqFlatVectorsFormat(model));
    }

    /** Stores vectors as a flat format does, and builds the graph with Lucene's defaults. */
    public FevqHnswVectorsFormat(FevqFlatVectorsFormat codes) {
        this(codes, Lucene99HnswVectorsFormat.DEFAULT_MAX_CONN, Lucene99HnswVectorsFormat.DEFAULT_BEAM_WIDTH);
    }

    /**
     * Stores vectors as a flat format does. The other two are as in {@link Lucene99HnswVectorsFormat}.
     *
     * @throws IllegalArgumentException if they are outside its limits
     */
    public FevqHnswVectorsFormat(FevqFlatVectorsFormat codes, int maxConnections, int beamWidth) {
        super(NAME);
        if (maxConnections < 1
                || maxConnections > Lucene99HnswVectorsFormat.MAXIMUM_MAX_CONN
                || beamWidth < 1
                || beamWidth > Lucene99HnswVectorsFormat.MAXIMUM_BEAM_WIDTH) {
            throw new IllegalArgumentException("a graph has 1 to " + Lucene99HnswVectorsFormat.MAXIMUM_MAX_CONN
                    + " connections and a beam of 1 to " + Lucene99HnswVectorsFormat.MAXIMUM_BEAM_WIDTH + ", not "
                    + maxConnections + " and " + beamWidth);
        }
        this.codes = Objects.requireNonNull(codes);
        this.maxConnections = maxConnections;
        this.beamWidth = beamWidth;
    }

    @Override
    public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
        return new Lucene99HnswVectorsWriter(
                state, maxConnections, beamWidth, codes, codes.fieldsWriter(state), 1, null);
    }

    @Override
    public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
        return new GraphReader(new Lucene99HnswVectorsReader(state, new CodeReader(state)));
    }

    @Override
    public int getMaxDimensions(String fieldName) {
        return FevqFlatVectorsFormat.MAX_DIMENSIONS;
    }

    @Override
    public String toString() {
        return NAME + "(maxConnections=" + maxConnections + ", beamWidth=" + beamWidth + ", " + codes + ")";
    }
}
