package io.fevq.lucene;

import org.apache.lucene.codecs.KnnVectorsFormat;

public class FlatFormatTest extends FormatContract {
    @Override
    KnnVectorsFormat format(FevqFlatVectorsFormat codes) {
        return codes;
    }
}
