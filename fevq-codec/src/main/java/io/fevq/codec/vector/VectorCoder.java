package io.fevq.codec.vector;

import io.fevq.codec.DataType;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.prefix.Head;
import io.fevq.codec.scheme.UnitRows;
import io.fevq.codec.search.Step;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;

/** Codes single vectors, allocating nothing. For one thread. */
public abstract class VectorCoder {
    /** The vector to encode, or the one last decoded. */
    public final ValueBuffer vector;

    final Kernels kernels;
    final int width;
    final Center center;
    final Basis trained;
    final Basis plain;

    /** What {@link #read} found. The coefficients are in steps. */
    final Head head = new Head();

    final Step step = new Step();
    final float[] coefficients;

    VectorCoder(CodeFormat format, int width, Kernels kernels) {
        this.kernels = kernels;
        this.width = width;
        center = format.center();
        trained = new Basis(format.transform(), width, kernels);
        plain = new Basis(RowModel.PLAIN, width, kernels);
        vector = new ValueBuffer(DataType.FLOAT32, width, kernels);
        coefficients = new float[width];
    }

    /** Writes the code of {@link #vector}, whose values are finite. */
    public abstract void encode(byte[] out, int at);

    /** Reads a code's head and, unless that says there are none, its step and coefficients. */
    abstract void read(byte[] in, int at);

    /** Decodes into {@link #vector}. */
    public final void decode(byte[] in, int at) {
        read(in, at);
        Center origin = head.centered ? center : Center.ZERO;
        if (head.profile == Head.NONE) {
            vector.set(origin, width);
            return;
        }
        (head.profile == Head.PLAIN ? plain : trained).inverse(coefficients);
        vector.set(origin, coefficients, step, width);
        if (head.unit) {
            UnitRows.restore(vector, width);
        }
    }
}
