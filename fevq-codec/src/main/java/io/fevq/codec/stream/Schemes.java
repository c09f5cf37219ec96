package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.QuantizerScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.vector.ModelScheme;
import io.fevq.codec.vector.VectorScheme;
import org.jspecify.annotations.Nullable;

/** Reads model sections. This is the one place that knows every scheme. */
public final class Schemes {
    private Schemes() {}

    /** The vector model is used if it is the one that the section names. */
    public static Scheme read(byte[] section, ArrayInfo info, FormatVersion version, @Nullable VectorScheme model) {
        BitReader in = new BitReader(section);
        Layout layout = Layout.read(in, info.values());
        SchemeCode code = SchemeCode.read(in, version);
        return switch (code) {
            case ROTATE, NONE, PCA, DCT -> LayeredScheme.read(in, code, layout, info.type());
            case QUANTIZER -> QuantizerScheme.read(in, layout);
            case MODEL -> ModelScheme.read(in, layout, model);
        };
    }
}
