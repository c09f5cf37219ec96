package io.fevq.codec.vector;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.prefix.CodePlan;
import io.fevq.codec.prefix.PrefixDecoder;
import io.fevq.codec.prefix.PrefixEncoder;
import io.fevq.codec.scheme.UnitRows;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Codes that start with a prefix for scans to read. */
public record PrefixFormat(Center center, TransformModel transform, CodePlan plan) implements CodeFormat {
    /** A vector is coded without the center if that leaves less than this share of the energy. */
    private static final double NEARER_ZERO = 0.7;

    static PrefixFormat read(BitReader in, int width, int codeBytes) {
        Layout layout = Layout.runs(width, width);
        Center center = Center.read(in, DataType.FLOAT32);
        MalformedException.require(layout.holdsWholeRows(center.width()), "its center has another width");
        TransformModel transform = in.flag() ? PcaModel.read(in, layout) : RowModel.PLAIN;
        return new PrefixFormat(center, transform, CodePlan.read(in, width, codeBytes));
    }

    @Override
    public void write(BitWriter out) {
        center.write(out);
        out.flag(transform instanceof PcaModel);
        if (transform instanceof PcaModel) {
            transform.write(out);
        }
        plan.write(out);
    }

    @Override
    public VectorCoder open(Kernels kernels) {
        return new Coder(kernels);
    }

    private final class Coder extends VectorCoder {
        private final PrefixDecoder decoder = new PrefixDecoder(plan);
        private final ValueBuffer scratch;
        private final float[] rotated = new float[width];
        private @Nullable PrefixEncoder encoder;

        Coder(Kernels kernels) {
            super(PrefixFormat.this, plan.width(), kernels);
            scratch = new ValueBuffer(DataType.FLOAT32, width, kernels);
        }

        @Override
        public void encode(byte[] out, int at) {
            encoder = encoder != null ? encoder : new PrefixEncoder(plan, kernels);
            int own = vector.centered(Center.ZERO, null, rotated, scratch);
            int less = vector.centered(center, null, coefficients, scratch);
            if (own == ValueBuffer.SILENT || less == ValueBuffer.SILENT) {
                head.centered = own != ValueBuffer.SILENT;
                encoder.encodeNone(head, out, at);
                return;
            }
            head.centered = energy(rotated, own) >= NEARER_ZERO * energy(coefficients, less);
            head.unit = UnitRows.holds(vector, width, null, 8.0 * plan.bytes() / width);
            System.arraycopy(
                    head.centered ? coefficients : rotated, 0, head.centered ? rotated : coefficients, 0, width);
            trained.forward(coefficients);
            plain.forward(rotated);
            encoder.encode(head, coefficients, rotated, head.centered ? less : own, out, at);
        }

        private double energy(float[] values, int exponent) {
            return Math.scalb((double) kernels.energy(values, 0, width), 2 * exponent);
        }

        @Override
        void read(byte[] in, int at) {
            decoder.decode(in, at, head, coefficients, step);
        }
    }
}
