package io.fevq.lucene;

import org.apache.lucene.codecs.KnnVectorsFormat;

/** Lucene's suite on the graph format. */
public class HnswFormatTest extends FormatContract {
    @Override
    KnnVectorsFormat format(FevqFlatVectorsFormat codes) {
        return new FevqHnswVectorsFormat(codes);
    }
}
