package io.fevq.bench;

import io.github.jbellis.jvector.graph.ListRandomAccessVectorValues;
import io.github.jbellis.jvector.quantization.ProductQuantization;
import io.github.jbellis.jvector.vector.VectorizationProvider;
import io.github.jbellis.jvector.vector.types.ByteSequence;
import io.github.jbellis.jvector.vector.types.VectorFloat;
import io.github.jbellis.jvector.vector.types.VectorTypeSupport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** JVector's product quantiser at 4 bits a value. Neither its training nor its codebook is counted. */
final class JVectorContender implements Contender {
    private final VectorTypeSupport types = VectorizationProvider.getInstance().getVectorTypeSupport();
    private final List<VectorFloat<?>> rows = new ArrayList<>();
    private final List<ByteSequence<?>> codes = new ArrayList<>();
    private final ProductQuantization quantizer;
    private final int width;

    JVectorContender(float[] values, int width) {
        this.width = width;
        for (int at = 0; at < values.length; at += width) {
            rows.add(types.createFloatVector(Arrays.copyOfRange(values, at, at + width)));
            codes.add(types.createByteSequence(width / 2));
        }
        quantizer = ProductQuantization.compute(new ListRandomAccessVectorValues(rows, width), width / 2, 256, false);
    }

    @Override
    public long encode() {
        for (int row = 0; row < rows.size(); row++) {
            quantizer.encodeTo(rows.get(row), codes.get(row));
        }
        return (long) rows.size() * width / 2;
    }

    @Override
    public void decode(float[] into) {
        VectorFloat<?> row = types.createFloatVector(width);
        for (int i = 0; i < codes.size(); i++) {
            quantizer.decode(codes.get(i), row);
            for (int column = 0; column < width; column++) {
                into[i * width + column] = row.get(column);
            }
        }
    }
}
