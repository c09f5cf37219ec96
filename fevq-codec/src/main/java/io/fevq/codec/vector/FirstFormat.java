package io.fevq.codec.vector;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.prefix.Head;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.scheme.UnitRows;
import io.fevq.codec.search.RunDecoder;
import io.fevq.codec.search.RunEncoder;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The codes of version 1: one layer of a block. The first bit says whether coefficients follow; if not, the second says
 * whether the vector is the center rather than zero. No new model has them, but users add codes to old ones.
 */
record FirstFormat(LayeredScheme scheme, int codeBytes) implements CodeFormat {
    static FirstFormat read(BitReader in, int width, int codeBytes) {
        SchemeCode code = SchemeCode.read(in, FormatVersion.V1);
        MalformedException.require(code != SchemeCode.DCT, "its transform is not one for vectors");
        return new FirstFormat(
                LayeredScheme.read(in, code, Layout.runs(width, width), DataType.FLOAT32, FormatVersion.V1), codeBytes);
    }

    @Override
    public void write(BitWriter out) {
        scheme.code().write(out);
        scheme.write(out);
    }

    @Override
    public Center center() {
        return scheme.center();
    }

    @Override
    public TransformModel transform() {
        return scheme.transform();
    }

    @Override
    public VectorCoder open(Kernels kernels) {
        return new Coder(kernels);
    }

    private final class Coder extends VectorCoder {
        private final BlockTransform transform;
        private final BlockCursor box = new BlockCursor(scheme.layout());
        private final Runs runs = new Runs();
        private final BitWriter writer = new BitWriter();
        private final BitReader reader = new BitReader();
        private final RunDecoder decoder;
        private final ValueBuffer scratch;
        private @Nullable RunEncoder encoder;

        Coder(Kernels kernels) {
            super(FirstFormat.this, scheme.layout().blockValues(), kernels);
            transform = scheme.transform().open(kernels, width);
            box.moveTo(0);
            decoder = new RunDecoder(scheme.tuning(), kernels, width);
            scratch = new ValueBuffer(DataType.FLOAT32, width, kernels);
        }

        @Override
        public void encode(byte[] out, int at) {
            writer.clear();
            if (vector.peak() > 0 && !encodeLayer()) {
                writer.clear();
                writer.flag(false);
                writer.flag(true);
            }
            writer.copyTo(out, at, codeBytes);
        }

        private boolean encodeLayer() {
            int exponent = vector.centered(center, null, coefficients, scratch);
            if (exponent == ValueBuffer.SILENT) {
                return false;
            }
            encoder = encoder != null ? encoder : new RunEncoder(scheme.tuning(), kernels, width);
            writer.flag(true);
            writer.flag(UnitRows.holds(vector, width, null, 8.0 * codeBytes / width));
            transform.forward(coefficients, box, null, 8 * codeBytes, runs, writer);
            return encoder.encode(runs, coefficients, exponent, 8 * codeBytes - writer.position(), writer);
        }

        @Override
        void read(byte[] in, int at) {
            reader.open(in, at, codeBytes, AnsDecoder.overrun(width));
            boolean coded = reader.flag();
            boolean second = reader.flag();
            head.profile = coded ? Head.USUAL : Head.NONE;
            head.centered = coded || second;
            head.unit = coded && second;
            if (coded) {
                transform.readSide(reader, box, null, runs);
                decoder.decode(reader, runs, coefficients, step);
            }
        }
    }
}
