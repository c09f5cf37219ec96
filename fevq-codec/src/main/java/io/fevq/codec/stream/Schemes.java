package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bounded.CorrectedScheme;
import io.fevq.codec.bounded.PaletteScheme;
import io.fevq.codec.bounded.PredictedScheme;
import io.fevq.codec.bounded.RampScheme;
import io.fevq.codec.calibrated.CalibratedScheme;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.scheme.LimitedScheme;
import io.fevq.codec.scheme.QuantizerScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.scheme.SliceScales;
import io.fevq.codec.scheme.SlicedScheme;
import io.fevq.codec.scheme.WaveletScheme;
import io.fevq.codec.values.ValueLimits;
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
        DataType type = info.type();
        SchemeCode code = SchemeCode.read(in, version);
        return switch (code) {
            case QUANTIZER -> QuantizerScheme.read(in, layout);
            case MODEL -> ModelScheme.read(in, layout, model);
            case PREDICTED -> PredictedScheme.read(in, layout, type);
            case PALETTE -> PaletteScheme.read(in, layout, type);
            case RAMP -> RampScheme.read(in, layout, type);
            case CALIBRATED -> CalibratedScheme.read(in, layout, type);
            case LIMITED -> {
                ValueLimits limits = ValueLimits.read(in, type);
                yield new LimitedScheme(sliced(in, layout, type, version), limits);
            }
            case CORRECTED -> {
                ValueLimits limits = ValueLimits.read(in, type);
                double step = in.float64();
                yield new CorrectedScheme(
                        transform(in, SchemeCode.read(in, version), layout, type, version), type, limits, step, 0, 0);
            }
            default -> transform(in, code, layout, type, version);
        };
    }

    /** A transform's scheme, perhaps behind the scales of slices. */
    private static SizedScheme sliced(BitReader in, Layout layout, DataType type, FormatVersion version) {
        SchemeCode code = SchemeCode.read(in, version);
        if (code != SchemeCode.SLICED) {
            return transform(in, code, layout, type, version);
        }
        SliceScales scales = SliceScales.read(in);
        return new SlicedScheme(
                transform(in, SchemeCode.read(in, version), layout, SlicedScheme.scaledType(type), version),
                scales,
                type);
    }

    private static SizedScheme transform(
            BitReader in, SchemeCode code, Layout layout, DataType type, FormatVersion version) {
        return code == SchemeCode.WAVELET
                ? WaveletScheme.read(in, layout, type)
                : LayeredScheme.read(in, code, layout, type, version);
    }
}
