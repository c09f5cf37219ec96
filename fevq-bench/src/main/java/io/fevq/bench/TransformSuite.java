package io.fevq.bench;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Similarity;
import io.fevq.codec.Transform;
import io.fevq.codec.VectorModel;
import java.io.IOException;
import java.util.Arrays;

/** Vectors under a trained model, and {@code dct} on a smooth grid, at 4 bits on one thread. */
final class TransformSuite extends Suite {
    private static final int WIDTH = 384;
    private static final int ROWS = 2048;
    private static final int EDGE = 256;

    TransformSuite() {
        job("encode vectors fevq", () -> {
            float[] values = vectors();
            return CodecSuite.encoding(new ModelContender(values), values);
        });
        job("decode vectors fevq", () -> CodecSuite.decoding(new ModelContender(vectors()), ROWS * WIDTH));
        job("score vectors fevq", () -> new ModelContender(vectors()).scoring());
        job("encode vectors JVector PQ", () -> {
            float[] values = vectors();
            return CodecSuite.encoding(new JVectorContender(values, WIDTH), values);
        });
        job("encode grid fevq", () -> {
            float[] values = Inputs.field(EDGE);
            return CodecSuite.encoding(dct(values), values);
        });
        job("decode grid fevq", () -> CodecSuite.decoding(dct(Inputs.field(EDGE)), EDGE * EDGE * EDGE));
        job("encode grid zfp", () -> {
            float[] values = Inputs.field(EDGE);
            return CodecSuite.encoding(new ZfpContender(4, values, EDGE, EDGE, EDGE), values);
        });
        job(
                "decode grid zfp",
                () -> CodecSuite.decoding(
                        new ZfpContender(4, Inputs.field(EDGE), EDGE, EDGE, EDGE), EDGE * EDGE * EDGE));
        ratio("encode vectors fevq", "encode vectors JVector PQ");
        ratio("score vectors fevq", "decode vectors fevq");
        ratio("encode grid fevq", "encode grid zfp");
        ratio("decode grid fevq", "decode grid zfp");
    }

    @Override
    String unit() {
        return "values";
    }

    private static float[] vectors() {
        return Inputs.embeddings(ROWS, WIDTH, 2);
    }

    private static Contender dct(float[] values) {
        return new FevqContender(Compressor.atBits(4).withTransform(Transform.DCT), 1, values, EDGE, EDGE, EDGE);
    }

    /** Trained on other vectors than it codes. Like the peer's codebook, the model is not counted. */
    private static final class ModelContender implements Contender {
        private final VectorModel model;
        private final float[] values;
        private final byte[] codes;

        ModelContender(float[] values) throws IOException {
            model = VectorModel.train(ArraySource.of("", Inputs.embeddings(4 * ROWS, WIDTH, 1), 4 * ROWS, WIDTH), 4);
            this.values = values;
            codes = new byte[ROWS * model.bytesPerVector()];
        }

        @Override
        public long encode() {
            for (int row = 0; row < ROWS; row++) {
                model.encode(values, row * WIDTH, codes, row * model.bytesPerVector());
            }
            return codes.length;
        }

        @Override
        public void decode(float[] into) {
            for (int row = 0; row < ROWS; row++) {
                model.decode(codes, row * model.bytesPerVector(), into, row * WIDTH);
            }
        }

        Job scoring() {
            encode();
            VectorModel.Scorer scorer = model.scorer(Arrays.copyOf(values, WIDTH), Similarity.COSINE);
            return new Job(values.length, () -> {
                double sum = 0;
                for (int at = 0; at < codes.length; at += model.bytesPerVector()) {
                    sum += scorer.score(codes, at);
                }
                return sum;
            });
        }
    }
}
