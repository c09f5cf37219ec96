/** Vector formats for Lucene that store fevq's codes and no floats. */
module io.fevq.lucene {
    requires static transitive org.jspecify;
    requires transitive io.fevq.codec;
    requires transitive org.apache.lucene.core;

    exports io.fevq.lucene;

    provides org.apache.lucene.codecs.KnnVectorsFormat with
            io.fevq.lucene.FevqFlatVectorsFormat,
            io.fevq.lucene.FevqHnswVectorsFormat;
}
