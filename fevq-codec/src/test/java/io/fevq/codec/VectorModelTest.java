package io.fevq.codec;

import static io.fevq.codec.Fixtures.codes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class VectorModelTest {
    private static final int WIDTH = 48;
    private static final float[] FRESH = Fixtures.vectors(300, WIDTH, 2);
    private static VectorModel model;

    @BeforeAll
    static void train() throws IOException {
        model = VectorModel.train(ArraySource.of("", Fixtures.vectors(3000, WIDTH, 1), 3000, WIDTH), 6);
    }

    private static float[] through(VectorModel coder, float[] vectors) {
        return Fixtures.decoded(coder, codes(coder, vectors));
    }

    private static byte[] saved(VectorModel coder) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        coder.save(out);
        return out.toByteArray();
    }

    @Test
    void freshVectorsComeNearTheBoundAndTheTrainingError() {
        double snr = Fixtures.snr(FRESH, through(model, FRESH));
        assertThat(model.bytesPerVector()).isEqualTo(36);
        assertThat(6.0206 * 6 + Fixtures.spectrumGain(WIDTH) - snr).isBetween(0.0, 2.2);
        assertThat(model.trainingSnrDb().orElseThrow()).isCloseTo(snr, within(0.6));
    }

    @Test
    void aLoadedModelGivesTheSameCodesAndADamagedOneIsRefused() throws IOException {
        byte[] file = saved(model);
        VectorModel loaded = VectorModel.load(new ByteArrayInputStream(file));
        assertThat(codes(loaded, FRESH)).isEqualTo(codes(model, FRESH));
        assertThat(loaded.checksum()).isEqualTo(model.checksum());
        file[40] ^= 1;
        assertThatThrownBy(() -> VectorModel.load(new ByteArrayInputStream(file)))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining("damaged");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1, 1e30})
    void vectorsUnlikeTheTrainingDataStillDecode(double scale) {
        float[] noise = Fixtures.gaussian(50 * WIDTH, 3);
        float[] odd = Fixtures.floats(noise.length, i -> scale * (i < WIDTH ? i == 7 ? 9 : 0 : noise[i] + 2));
        assertThat(Fixtures.snr(odd, through(scale < 1 ? VectorModel.untrained(WIDTH, 6) : model, odd)))
                .isGreaterThan(22);
    }

    @Test
    void zeroHasItsOwnCodeAndNanIsRefused() {
        assertThat(codes(model, new float[WIDTH])).containsOnly(0);
        assertThat(through(model, new float[WIDTH])).containsOnly(0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.encode(Fixtures.floats(WIDTH, i -> 1.0 / (i - 3)), 0, new byte[36], 0))
                .withMessageContaining("value 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> VectorModel.untrained(8, 2))
                .withMessageContaining("from 4.0 to 16 bits");
    }

    @ParameterizedTest
    @EnumSource(Similarity.class)
    void scoresAreThoseOfTheDecodedVectors(Similarity similarity) {
        float[] vectors = FRESH.clone();
        System.arraycopy(Fixtures.normalized(FRESH, WIDTH), 0, vectors, 0, 100 * WIDTH);
        Arrays.fill(vectors, 0, WIDTH, 0);
        byte[] codes = codes(model, vectors);
        float[] decoded = through(model, vectors);
        float[] query = Fixtures.gaussian(WIDTH, 4);
        VectorModel.Scorer scorer = model.scorer(query, similarity);
        for (int row = 0; row < 300; row++) {
            double product = 0;
            double own = 0;
            double other = 0;
            for (int i = 0; i < WIDTH; i++) {
                product += query[i] * decoded[row * WIDTH + i];
                own += query[i] * query[i];
                other += Math.pow(decoded[row * WIDTH + i], 2);
            }
            double expected =
                    switch (similarity) {
                        case DOT_PRODUCT -> product;
                        case COSINE -> other == 0 ? 0 : product / Math.sqrt(own * other);
                        case EUCLIDEAN -> Math.sqrt(own + other - 2 * product);
                    };
            assertThat(scorer.score(codes, row * 36)).isCloseTo(expected, within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2, 16, 14",
        "8, 4, 10",
        "48, 1, 3.5",
        "48, 4, 21.8",
        "100, 0.5, 1.6",
        "384, 2, 11.2",
        "130, 9, 53",
        "64, 16, 94",
        "3000, 3, 17.5"
    })
    void gaussianVectorsOfAnyWidthComeNearTheBound(int width, double bits, double least) throws IOException {
        int rows = Math.max(40, 20_000 / width);
        float[] values = Fixtures.gaussian(2 * rows * width, 5);
        VectorModel trained =
                VectorModel.train(ArraySource.of("", values, 2L * rows, width).rows(0, rows), bits);
        float[] fresh = Arrays.copyOfRange(values, rows * width, values.length);
        assertThat(Fixtures.snr(fresh, Fixtures.decoded(trained, codes(trained, fresh))))
                .isBetween(least, 6.03 * bits);
    }

    @Test
    void everyRowOfVeryUnlikeLengthsIsKept() throws IOException {
        float[] noise = Fixtures.gaussian(900 * WIDTH, 6);
        float[] values = Fixtures.floats(noise.length, i -> noise[i] * Math.pow(10, i / WIDTH / 15.0 - 30));
        float[] decoded = through(VectorModel.train(ArraySource.of("", values, 900, WIDTH), 6), values);
        for (int at = 0; at < values.length; at += WIDTH) {
            assertThat(Fixtures.snr(
                            Arrays.copyOfRange(values, at, at + WIDTH), Arrays.copyOfRange(decoded, at, at + WIDTH)))
                    .isGreaterThan(24);
        }
    }

    @Test
    void anyBytesDecodeToFiniteValuesOrAreRefused() {
        Random random = new Random(7);
        byte[] code = new byte[model.bytesPerVector()];
        float[] vector = new float[WIDTH];
        int decoded = 0;
        for (int trial = 0; trial < 3000; trial++) {
            random.nextBytes(code);
            Arrays.fill(code, random.nextInt(code.length), code.length, (byte) -(trial % 2));
            try {
                model.decode(code, 0, vector, 0);
                assertThat(Arrays.stream(Fixtures.doubles(vector)).allMatch(Double::isFinite))
                        .isTrue();
                decoded++;
            } catch (IllegalArgumentException refused) {
                assertThat(refused).hasMessageStartingWith("not a code");
            }
        }
        assertThat(decoded).isPositive();
    }

    @Test
    void tooFewVectorsGiveThePlainModel() throws IOException {
        VectorModel plain =
                VectorModel.train(ArraySource.of("", FRESH, 300, WIDTH).rows(0, 5), 6);
        assertThat(plain.trainingSnrDb()).isEmpty();
        assertThat(saved(plain)).isEqualTo(saved(VectorModel.untrained(WIDTH, 6)));
    }

    @Test
    void aFileHoldsTheCodesAndNeedsItsModel() throws IOException {
        FevqFile file = FevqFile.open(Compressor.of(model).compress(FRESH, 300, WIDTH));
        assertThat(file.array().dataBytes()).isEqualTo(300 * 36);
        assertThat(file.withModel(model).array().toFloats()).isEqualTo(through(model, FRESH));
        for (FevqFile wrong : List.of(file, file.withModel(VectorModel.untrained(WIDTH, 6)))) {
            assertThatThrownBy(() -> wrong.array().toFloats())
                    .isInstanceOfSatisfying(
                            BadFileException.class,
                            fault -> assertThat(fault.reason()).isEqualTo(BadFileException.Reason.WRONG_MODEL));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Compressor.of(model).compress(FRESH, 600, 24))
                .withMessageContaining("is for 48");
    }
}
