package io.fevq.lucene;

import org.apache.lucene.codecs.KnnVectorsFormat;

/** Lucene's suite on the flat format. */
public class FlatFormatTest extends FormatContract {
    @Override
    KnnVectorsFormat format(FevqFlatVectorsFormat codes) {
        return codes;
    }
}
