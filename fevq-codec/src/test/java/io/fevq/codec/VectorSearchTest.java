package io.fevq.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VectorSearchTest {
    private static final int WIDTH = 136;
    private static final int ROWS = 3000;
    private static final int QUERIES = 30;

    enum Data {
        PLAIN,
        UNIT,
        CONE,
        FAR,
        UNLIKE,
        WITH_ZEROS;

        float[] rows() {
            float[] noise = Fixtures.gaussian((ROWS + QUERIES) * WIDTH, 1);
            float[] topics = Fixtures.gaussian(40 * WIDTH, 2);
            float[] plain = Fixtures.floats(
                    noise.length, i -> (noise[i] + topics[i % topics.length]) * Math.pow(0.99, i % WIDTH));
            return switch (this) {
                case PLAIN -> plain;
                case UNIT -> Fixtures.normalized(plain, WIDTH);
                case CONE -> Fixtures.normalized(Fixtures.floats(plain.length, i -> plain[i] + 3), WIDTH);
                case FAR -> Fixtures.floats(plain.length, i -> plain[i] + 3000);
                case UNLIKE ->
                    Fixtures.floats(plain.length, i -> plain[i] * Math.pow(10, i / WIDTH * 37 % 61 / 10.0 - 3));
                case WITH_ZEROS ->
                    Fixtures.floats(plain.length, i -> i / WIDTH % 7 == 3 && i < ROWS * WIDTH ? 0 : plain[i]);
            };
        }
    }

    /** By brute force in doubles; larger is nearer. */
    private static double closeness(Similarity similarity, float[] query, float[] vectors, int row) {
        double product = 0;
        double own = 0;
        double other = 0;
        double distance = 0;
        for (int i = 0; i < query.length; i++) {
            double value = vectors[row * query.length + i];
            product += query[i] * value;
            own += (double) query[i] * query[i];
            other += value * value;
            distance += (query[i] - value) * (query[i] - value);
        }
        return switch (similarity) {
            case DOT_PRODUCT -> product;
            case COSINE -> other == 0 ? 0 : product / Math.sqrt(own * other);
            case EUCLIDEAN -> -Math.sqrt(distance);
        };
    }

    private static List<Long> best(Similarity similarity, float[] query, float[] vectors, LongPredicate filter) {
        double[] scores = IntStream.range(0, vectors.length / query.length)
                .mapToDouble(row -> closeness(similarity, query, vectors, row))
                .toArray();
        return LongStream.range(0, scores.length)
                .filter(filter)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -scores[row.intValue()]))
                .limit(10)
                .toList();
    }

    @ParameterizedTest
    @EnumSource(Data.class)
    void findsWhatASearchOfTheDecodedVectorsFinds(Data data) throws IOException {
        float[] all = data.rows();
        float[] rows = Arrays.copyOf(all, ROWS * WIDTH);
        for (VectorModel model : List.of(
                VectorModel.train(ArraySource.of("", rows, ROWS, WIDTH), 4, Effort.FAST),
                VectorModel.untrained(WIDTH, data == Data.FAR ? 16 : 2, Effort.FAST))) {
            byte[] codes = Fixtures.codes(model, rows);
            float[] decoded = Fixtures.decoded(model, codes);
            for (Similarity similarity : Similarity.values()) {
                VectorSearch search = VectorSearch.of(model, codes).withSimilarity(similarity);
                long hits = 0;
                for (int i = ROWS; i < ROWS + QUERIES; i++) {
                    float[] query = Arrays.copyOfRange(all, i * WIDTH, (i + 1) * WIDTH);
                    List<Long> truth = best(similarity, query, decoded, row -> true);
                    double tenth =
                            closeness(similarity, query, decoded, truth.get(9).intValue());
                    VectorSearch.Neighbors found = search.nearest(query, 10);
                    double slack = data == Data.UNLIKE ? 1e-6 * Math.abs(tenth) : 0;
                    hits += Arrays.stream(found.rows())
                            .filter(row -> closeness(similarity, query, decoded, (int) row) >= tenth - slack)
                            .count();
                    assertThat(found.scores()[0])
                            .isEqualTo(model.scorer(query, similarity)
                                    .score(codes, (int) found.rows()[0] * model.bytesPerVector()));
                }
                // Without a center, floats cannot tell apart the scores of rows that far out.
                double least = data == Data.FAR && model.trainingSnrDb().isEmpty() ? 0 : 0.98;
                assertThat(hits / (10.0 * QUERIES))
                        .as("%s, %s", similarity, model)
                        .isGreaterThanOrEqualTo(least);
            }
        }
    }

    @Test
    void filesThreadsAndBatchesChangeNothingAcrossSeveralParts() throws IOException {
        VectorModel model = VectorModel.untrained(32, 4, Effort.FAST);
        float[] rows = Fixtures.gaussian(140_000 * 32, 3);
        byte[] codes = Fixtures.codes(model, rows);
        ArraySource queries = ArraySource.of("", rows, 140_000, 32).rows(131_068, 131_075);
        VectorSearch search = VectorSearch.of(model, codes).withSimilarity(Similarity.EUCLIDEAN);
        List<VectorSearch.Neighbors> found = search.withThreads(1).nearest(queries, 5);
        assertThat(found.stream().map(neighbors -> neighbors.rows()[0]))
                .containsExactlyElementsOf(
                        LongStream.range(131_068, 131_075).boxed().toList());
        ArraySource bytes =
                ArraySource.of(new ArrayInfo("", DataType.of(DataType.Kind.UNSIGNED, 8), 140_000, 16), codes);
        for (VectorSearch other : List.of(
                search.withThreads(3),
                VectorSearch.of(model, bytes),
                VectorSearch.of(model, Fixtures.open(Compressor.of(model).compress(rows, 140_000, 32))))) {
            assertThat(other.withSimilarity(Similarity.EUCLIDEAN).nearest(queries, 5))
                    .usingRecursiveComparison()
                    .isEqualTo(found);
        }
    }

    @Test
    void aFilterAndAFullShortlistAreExactWithEitherVersion() throws IOException {
        for (VectorModel model :
                List.of(Fixtures.firstModel(), VectorModel.untrained(200, 3), VectorModel.untrained(12, 4))) {
            byte[] codes = Fixtures.codes(model, Fixtures.gaussian(700 * model.width(), 4));
            float[] query = Fixtures.gaussian(model.width(), 5);
            VectorSearch search = VectorSearch.of(model, codes).withShortlist(700);
            assertThat(Arrays.stream(search.withFilter(row -> row % 3 == 1)
                                    .nearest(query, 10)
                                    .rows())
                            .boxed())
                    .containsExactlyElementsOf(
                            best(Similarity.DOT_PRODUCT, query, Fixtures.decoded(model, codes), row -> row % 3 == 1));
            assertThat(search.withFilter(row -> row == 650)
                            .nearest(query, Integer.MAX_VALUE)
                            .rows())
                    .containsExactly(650);
        }
    }

    @Test
    void ofEqualRowsTheLowerComesFirst() throws IOException {
        VectorModel model = VectorModel.untrained(200, 4, Effort.FAST);
        float[] row = Fixtures.gaussian(200, 6);
        VectorSearch search =
                VectorSearch.of(model, Fixtures.codes(model, Fixtures.floats(600 * 200, i -> row[i % 200])));
        assertThat(search.nearest(row, 3).rows()).containsExactly(0, 1, 2);
        assertThat(search.nearest(new float[200], 3).scores()).containsOnly(0.0);
    }

    @Test
    void badQueriesAndForeignCodesAreRefused() throws IOException {
        VectorModel model = VectorModel.untrained(64, 4);
        VectorSearch search = VectorSearch.of(model, new byte[64]);
        assertThatThrownBy(() -> search.nearest(new float[63], 1))
                .hasMessage("a query has 63 values, and the model is for 64");
        assertThatThrownBy(() -> search.nearest(
                        ArraySource.of("", Fixtures.floats(128, i -> i == 70 ? Double.NaN : 1), 2, 64), 1))
                .hasMessage("value 6 of query 1 is NaN");
        assertThatThrownBy(() -> VectorSearch.of(model, new byte[33])).hasMessageContaining("whole codes");
        float[] rows = Fixtures.gaussian(640, 7);
        assertThatThrownBy(() -> VectorSearch.of(
                        model, Fixtures.open(Compressor.atBits(4).compress(rows, 10, 64))))
                .hasMessageContaining("does not hold the codes");
        assertThatThrownBy(() -> VectorSearch.of(
                        model,
                        Fixtures.open(
                                Compressor.of(VectorModel.untrained(64, 3)).compress(rows, 10, 64))))
                .isInstanceOf(BadFileException.class);
    }
}
