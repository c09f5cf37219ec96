package io.fevq.lucene;

import org.apache.lucene.codecs.KnnVectorsFormat;

public class HnswFormatTest extends FormatContract {
    @Override
    KnnVectorsFormat format(FevqFlatVectorsFormat codes) {
        return new FevqHnswVectorsFormat(codes);
    }
}
