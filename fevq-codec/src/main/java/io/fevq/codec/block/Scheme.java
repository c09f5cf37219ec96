package io.fevq.codec.block;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.Transform;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.kernel.Kernels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an array's blocks are cut and coded: everything in its model section. Immutable. */
public interface Scheme {
    /** The transforms of a {@link LayeredScheme}, by their code in the file. */
    List<Transform> TRANSFORMS = List.of(Transform.ROTATE, Transform.NONE, Transform.PCA, Transform.DCT);

    Layout layout();

    /** The name users see. */
    String name();

    /** A coder for one thread. */
    BlockCoder open(Kernels kernels);

    /** Writes the scheme's code and its fields. */
    void write(BitWriter out);

    default byte[] toBytes() {
        BitWriter out = new BitWriter();
        layout().write(out);
        write(out);
        return out.toByteArray();
    }

    /** Reads a model section. The vector model is used if it is the one that the section names. */
    static Scheme fromBytes(byte[] bytes, ArrayInfo info, @Nullable VectorScheme model) {
        BitReader in = new BitReader(bytes);
        Layout layout = Layout.read(in, info.values());
        int code = in.unsigned(0, ModelScheme.CODE, "the scheme");
        return switch (code) {
            case QuantizerScheme.CODE -> QuantizerScheme.read(in, layout);
            case ModelScheme.CODE -> ModelScheme.read(in, layout, model);
            default -> LayeredScheme.read(in, TRANSFORMS.get(code), layout, info.type());
        };
    }
}
