package io.fevq.lucene;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Effort;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SortingCodecReader;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.FloatVectorSimilarityQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexTest {
    private static final int WIDTH = 136;
    private static final int ROWS = 2500;
    private static final VectorSimilarityFunction DISTANCE = VectorSimilarityFunction.EUCLIDEAN;
    private static final float[][] VECTORS = new float[ROWS + 20][WIDTH];
    private static final Map<Integer, float[]> DECODED = new HashMap<>();
    private static VectorModel model;

    @BeforeAll
    static void train() throws IOException {
        Random random = new Random(1);
        float[] all = new float[VECTORS.length * WIDTH];
        for (int i = 0; i < all.length; i++) {
            all[i] = (float) (random.nextGaussian() * Math.pow(0.96, i % WIDTH) * (i / WIDTH % 50 == 0 ? 3 : 1) + 2);
            VECTORS[i / WIDTH][i % WIDTH] = all[i];
        }
        model = VectorModel.train(ArraySource.of("", all, VECTORS.length, WIDTH), 4, Effort.FAST);
        IntStream.range(0, ROWS).forEach(id -> DECODED.put(id, Indexes.through(model, VECTORS[id])));
    }

    private static void add(Directory directory, KnnVectorsFormat format, int from, int to, boolean merge)
            throws IOException {
        try (IndexWriter writer =
                new IndexWriter(directory, Indexes.config(format).setMaxBufferedDocs(900))) {
            for (int id = from; id < to; id++) {
                writer.addDocument(Indexes.document(id, id * 7 % 100, VECTORS[id], DISTANCE));
            }
            if (merge) {
                writer.forceMerge(1);
            }
        }
    }

    private static double recall(IndexReader reader, int orders, KnnSearchStrategy strategy) throws IOException {
        long hits = 0;
        for (int i = ROWS; i < VECTORS.length; i++) {
            float[] query = VECTORS[i];
            List<Integer> truth = IntStream.range(0, ROWS)
                    .filter(id -> id * 7 % 100 < orders)
                    .boxed()
                    .sorted(Comparator.comparingDouble(id -> -DISTANCE.compare(query, DECODED.get(id))))
                    .limit(10)
                    .toList();
            var filter = orders == 100 ? null : NumericDocValuesField.newSlowRangeQuery("order", 0, orders - 1);
            for (ScoreDoc hit : new IndexSearcher(reader)
                    .search(new KnnFloatVectorQuery(Indexes.FIELD, query, 10, filter, strategy), 10)
                    .scoreDocs) {
                hits += truth.contains(Indexes.id(reader, hit.doc)) ? 1 : 0;
            }
        }
        return hits / 200.0;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void findsTheNearestWithAnyFilterAndStoresNoFloats(boolean graph) throws IOException {
        Directory directory = new ByteBuffersDirectory();
        add(directory, graph ? new FevqHnswVectorsFormat(model) : new FevqFlatVectorsFormat(model), 0, ROWS, true);
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            for (int orders : new int[] {100, 50, 10, 1}) {
                assertThat(recall(reader, orders, new FevqHnswVectorsFormat.Beam(80)))
                        .isGreaterThan(graph ? 0.85 : 0.98);
            }
        }
        long bytes = 0;
        for (String file : directory.listAll()) {
            bytes += file.matches(".*[.](vec|vfd)") ? directory.fileLength(file) : 0;
        }
        assertThat(bytes).isBetween(ROWS * WIDTH / 2L, ROWS * WIDTH / 2L + 300);
        try (CheckIndex check = new CheckIndex(directory)) {
            assertThat(check.checkIndex().clean).isTrue();
        }
    }

    @Test
    void mergesCopyCodesUnderAnyFormatAndThroughWrappers() throws IOException {
        Directory directory = new ByteBuffersDirectory();
        add(directory, new Lucene99HnswVectorsFormat(), 0, 300, false);
        add(directory, new FevqFlatVectorsFormat(model), 300, ROWS, false);
        add(directory, new FevqHnswVectorsFormat(new FevqFlatVectorsFormat(1), 4, 8), 0, 0, true);
        Sort sort = new Sort(new SortField("order", SortField.Type.INT));
        Directory sorted = new ByteBuffersDirectory();
        try (DirectoryReader reader = DirectoryReader.open(directory);
                IndexWriter writer = new IndexWriter(
                        sorted, Indexes.config(new FevqFlatVectorsFormat()).setIndexSort(sort))) {
            Indexes.assertHolds(reader, DECODED);
            writer.addIndexes(SortingCodecReader.wrap(
                    (CodecReader) reader.leaves().getFirst().reader(), sort));
        }
        try (DirectoryReader reader = DirectoryReader.open(sorted)) {
            Indexes.assertHolds(reader, DECODED);
        }
    }

    @Test
    void segmentsOfTwoModelsMergeUnderTheFormatsOwn() throws IOException {
        Directory directory = new ByteBuffersDirectory();
        VectorModel plain = VectorModel.untrained(WIDTH, 6);
        add(directory, new FevqFlatVectorsFormat(plain), 0, 30, false);
        add(directory, new FevqFlatVectorsFormat(model), 30, 40, true);
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            Indexes.assertHolds(
                    reader,
                    IntStream.range(0, 40)
                            .boxed()
                            .collect(Collectors.toMap(
                                    id -> id,
                                    id -> id < 30
                                            ? Indexes.through(model, Indexes.through(plain, VECTORS[id]))
                                            : DECODED.get(id))));
        }
    }

    @Test
    void aSearchWithinADistanceFindsMoreThanOne() throws IOException {
        Directory directory = new ByteBuffersDirectory();
        add(directory, new FevqFlatVectorsFormat(model), 0, ROWS, true);
        double[] scores = DECODED.values().stream()
                .mapToDouble(vector -> DISTANCE.compare(VECTORS[ROWS], vector))
                .sorted()
                .toArray();
        float least = (float) (scores[ROWS - 60] + scores[ROWS - 61]) / 2;
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            assertThat(new IndexSearcher(reader)
                            .count(new FloatVectorSimilarityQuery.Explicit(Indexes.FIELD, VECTORS[ROWS], least)))
                    .isBetween(58, 60);
        }
    }

    @Test
    void aVectorOfAnotherWidthThanTheModelIsRefused() throws IOException {
        try (IndexWriter writer =
                new IndexWriter(new ByteBuffersDirectory(), Indexes.config(new FevqHnswVectorsFormat(model)))) {
            assertThatThrownBy(() -> writer.addDocument(Indexes.document(0, 0, new float[2000], DISTANCE)))
                    .hasMessageContaining("2000 values, and the model is for 136");
        }
    }
}
