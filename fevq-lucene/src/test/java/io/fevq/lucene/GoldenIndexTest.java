package io.fevq.lucene;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An index that release 1.1 wrote, with a trained graph, a sparse untrained flat field and a deletion. Neither it nor its digests may ever change. */
class GoldenIndexTest {
    @ParameterizedTest
    @CsvSource({
        "graph, 900, 0b512331a4c0b48577c2aec0db5fc32ef5ff5b37a9d909bce4a8cb8d44c36e3f",
        "flat, 300, 9adc32aad31743d8e7883a38f5f47937d5eb5750096a6e805d441f677345ea90"
    })
    void itHoldsAndFindsWhatItAlwaysDid(String field, int count, String digest) throws Exception {
        try (Directory directory = FSDirectory.open(Path.of("src/test/resources/golden"), NoLockFactory.INSTANCE);
                DirectoryReader reader = DirectoryReader.open(directory);
                CheckIndex check = new CheckIndex(directory)) {
            assertThat(check.checkIndex().clean).isTrue();
            FloatVectorValues values = reader.leaves().getFirst().reader().getFloatVectorValues(field);
            ByteBuffer all = ByteBuffer.allocate(count * (1 + values.dimension()) * Float.BYTES);
            for (int ord = 0; ord < values.size(); ord++) {
                all.putInt(values.ordToDoc(ord));
                for (float value : values.vectorValue(ord)) {
                    all.putFloat(value);
                }
            }
            assertThat(HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(all.array())))
                    .isEqualTo(digest);
            KnnFloatVectorQuery query = new KnnFloatVectorQuery(field, values.vectorValue(40), 10);
            assertThat(new IndexSearcher(reader).search(query, 1).scoreDocs[0].doc)
                    .isEqualTo(values.ordToDoc(40));
        }
    }
}
