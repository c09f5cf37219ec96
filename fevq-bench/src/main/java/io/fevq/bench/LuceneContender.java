package io.fevq.bench;

import java.util.Arrays;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.quantization.ScalarQuantizer;

/** Lucene's 4-bit scalar quantiser: two values a byte and a float of correction a vector. Finding its range is not timed. */
final class LuceneContender implements Contender {
    private final float[][] rows;
    private final byte[][] codes;
    private final ScalarQuantizer quantizer;

    LuceneContender(float[] values, int width) {
        rows = new float[values.length / width][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
        codes = new byte[rows.length][width];
        float[] sorted = Arrays.copyOf(values, Math.min(values.length, 1 << 18));
        Arrays.sort(sorted);
        // One percent outside the range is near the best clipping for sixteen levels.
        quantizer = new ScalarQuantizer(
                sorted[sorted.length / 200], sorted[sorted.length - 1 - sorted.length / 200], (byte) 4);
    }

    @Override
    public long encode() {
        for (int row = 0; row < rows.length; row++) {
            quantizer.quantize(rows[row], codes[row], VectorSimilarityFunction.DOT_PRODUCT);
        }
        return rows.length * (rows[0].length / 2L + Float.BYTES);
    }

    @Override
    public void decode(float[] into) {
        float low = quantizer.getLowerQuantile();
        float step = (quantizer.getUpperQuantile() - low) / 15;
        for (int row = 0; row < codes.length; row++) {
            byte[] code = codes[row];
            for (int i = 0; i < code.length; i++) {
                into[row * code.length + i] = code[i] * step + low;
            }
        }
    }
}
