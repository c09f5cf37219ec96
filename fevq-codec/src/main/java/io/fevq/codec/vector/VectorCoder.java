package io.fevq.codec.vector;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.UnitRows;
import io.fevq.codec.search.RunDecoder;
import io.fevq.codec.search.RunEncoder;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.Step;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Codes single vectors, allocating nothing. A code's first bit says whether coefficients follow; if not, its second says whether the vector is the center rather than zero. For one thread.
 */
public final class VectorCoder {
    private final LayeredScheme scheme;
    private final Kernels kernels;
    private final int width;
    private final int size;
    private final BlockTransform transform;
    private final BlockCursor box;
    private final Runs runs = new Runs();
    private final Step step = new Step();
    private final BitWriter writer = new BitWriter();
    private final BitReader reader = new BitReader();
    private final RunDecoder decoder;
    private final ValueBuffer scratch;
    private @Nullable RunEncoder encoder;

    /** The vector to encode, or the one last decoded. */
    public final ValueBuffer vector;

    /** What {@link #read} found: the coefficients in steps, or none for the zero vector, and whether the vector has length one. */
    final float[] coefficients;

    boolean isZero;
    boolean isUnit;

    public VectorCoder(VectorScheme model, Kernels kernels) {
        scheme = model.scheme();
        this.kernels = kernels;
        width = model.width();
        size = model.codeBytes();
        transform = scheme.transform().open(kernels, width);
        box = new BlockCursor(scheme.layout());
        box.moveTo(0);
        decoder = new RunDecoder(scheme.tuning(), kernels, width);
        scratch = new ValueBuffer(DataType.FLOAT32, width, kernels);
        vector = new ValueBuffer(DataType.FLOAT32, width, kernels);
        coefficients = new float[width];
    }

    /** Writes the code of {@link #vector}, whose values are finite, and returns whether it has coefficients. */
    public boolean encode(byte[] out, int at) {
        encoder = encoder != null ? encoder : new RunEncoder(scheme.tuning(), kernels, width);
        writer.clear();
        boolean coded = false;
        if (vector.peak() > 0) {
            int exponent = vector.centered(scheme.center(), null, coefficients, scratch);
            if (exponent != ValueBuffer.SILENT) {
                writer.flag(true);
                writer.flag(UnitRows.holds(vector, width, null, 8.0 * size / width));
                transform.forward(coefficients, box, null, 8 * size, runs, writer);
                coded = encoder.encode(runs, coefficients, exponent, 8 * size - writer.position(), writer);
            }
            if (!coded) {
                writer.clear();
                writer.flag(false);
                writer.flag(true);
            }
        }
        writer.copyTo(out, at, size);
        return coded;
    }

    /** The anchors that would have suited the vector last encoded. */
    public Tuning idealTuning() {
        return encoder == null ? scheme.tuning() : encoder.idealTuning();
    }

    /** Reads a code's coefficients, and returns whether it has any. */
    boolean read(byte[] in, int at) {
        reader.open(in, at, size, AnsDecoder.overrun(width));
        boolean coded = reader.flag();
        boolean second = reader.flag();
        isZero = !coded && !second;
        isUnit = coded && second;
        if (coded) {
            transform.readSide(reader, box, null, runs);
            decoder.decode(reader, runs, coefficients, step);
        }
        return coded;
    }

    double step() {
        return Math.scalb(step.mantissa(), step.exponent());
    }

    /** Decodes into {@link #vector}. */
    public void decode(byte[] in, int at) {
        if (!read(in, at)) {
            vector.set(isZero ? Center.ZERO : scheme.center(), width);
            return;
        }
        transform.inverse(coefficients, box, null, runs);
        vector.set(scheme.center(), coefficients, step, width);
        if (isUnit) {
            UnitRows.restore(vector, width);
        }
    }

    /** Transforms values as the coefficients are, in place. */
    void project(float[] values) {
        transform.forward(values, box, null, 8 * size, runs, writer);
        writer.clear();
    }
}
